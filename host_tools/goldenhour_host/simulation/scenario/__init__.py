"""Scenario files: what happens at which minute, and what should come of it."""
