"""The central service, its API and the console."""
