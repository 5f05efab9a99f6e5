"""Text for people: the selector, cycles, cross-references."""
