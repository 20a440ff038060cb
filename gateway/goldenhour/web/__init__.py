"""What the crew screen and the console share."""
