"""What can be known about a completed grammar without a source."""
