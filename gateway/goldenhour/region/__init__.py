"""A region's places and settings, and travel within it."""
