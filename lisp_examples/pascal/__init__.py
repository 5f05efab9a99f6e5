"""An ISO 7185 Pascal compiler written as an attribute grammar, and a machine for its code."""
