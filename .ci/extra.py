"""Prints what an extra of the installed package requires, so that it needs no second build."""

import sys
from importlib.metadata import requires

for line in requires("entail-kb") or []:
    requirement, _, marker = line.partition(";")
    if f'"{sys.argv[1]}"' in marker:
        print(requirement.strip())
