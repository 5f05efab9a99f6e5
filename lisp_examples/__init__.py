"""Example grammars, with the programs that go with them."""
