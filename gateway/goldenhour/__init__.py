"""All that runs in the vehicle."""
