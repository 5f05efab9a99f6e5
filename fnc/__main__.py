"""`python -m fnc` is the `fnc` command."""

import sys

from fnc.commands.main import main_of_module

if __name__ == "__main__":
    sys.exit(main_of_module(sys.argv[1:]))
