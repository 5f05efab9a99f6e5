"""The same translators written with other tools, and by hand."""
