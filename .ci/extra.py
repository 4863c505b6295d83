"""Prints the requirements of the named extras, so that installing them needs no second build."""

import sys
from importlib.metadata import requires

for line in requires("entail-kb") or []:
    requirement, _, marker = line.partition(";")
    if any(f'"{extra}"' in marker for extra in sys.argv[1:]):
        print(requirement.strip())
