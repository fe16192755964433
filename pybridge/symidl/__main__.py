"""`python -m symidl`, the same as the `symidl` command."""

import sys

from symidl.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
