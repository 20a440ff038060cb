"""All that runs on a server or a desk."""
