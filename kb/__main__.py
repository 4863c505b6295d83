"""`python -m kb` is the `entail` command."""

import sys

from kb.cli import main

if __name__ == "__main__":
    sys.exit(main())
