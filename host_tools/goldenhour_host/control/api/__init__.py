"""The HTTP API, through which the console and every other program reach control."""
