"""`python -m symidl`, the same as the `symidl` command."""

import sys

if __name__ == "__main__":
    try:
        from symidl.cli.main import main
    except KeyboardInterrupt:
        sys.exit(130)
    sys.exit(main())
