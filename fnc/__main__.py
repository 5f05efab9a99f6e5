"""`python -m fnc` is the `fnc` command."""

import sys

from fnc.commands.main import main

if __name__ == "__main__":
    sys.exit(main())
