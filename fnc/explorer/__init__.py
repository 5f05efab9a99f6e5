"""Shows a grammar at work: the explorer page, dependency graphs, and why a value is what it is."""
