"""Host commands."""
