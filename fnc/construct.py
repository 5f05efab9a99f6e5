"""`python -m fnc.construct binaire.ag`: the constructor of the report."""

import sys

from fnc.commands.main import main

if __name__ == "__main__":
    sys.exit(main(["construct", *sys.argv[1:]]))
