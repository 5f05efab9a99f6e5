"""`python -m fnc.construct binaire.ag`: the constructor of the report."""

import sys

from fnc.commands.main import main_of_module

if __name__ == "__main__":
    sys.exit(main_of_module(["construct", *sys.argv[1:]]))
