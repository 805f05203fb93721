"""`python -m netrel`."""

import sys

from netrel.cli import main

if __name__ == "__main__":
    sys.exit(main())
