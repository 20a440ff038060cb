"""Where to put bases."""
