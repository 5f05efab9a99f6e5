"""The benchmark: each module measures one subject beside its peers."""
