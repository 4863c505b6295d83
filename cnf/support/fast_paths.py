"""The switch for the fast paths of parsing and of conversion to CNF.

With ENTAIL_FAST_PATHS=0 in the environment, lark parses all text and sympy converts every small
sentence at run time. Only the speed differs. Each process reads the variable once, at import.
"""

import os
from typing import Final

ENABLED: Final = os.environ.get("ENTAIL_FAST_PATHS") != "0"
