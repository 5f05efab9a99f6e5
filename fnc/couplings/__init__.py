"""Attribute couplings: grammars whose rules build the next grammar's tree, and their sequences."""

WAYS = ("trees", "composed", "static", "dynamic")
