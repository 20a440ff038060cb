"""Finds out what keeps a vehicle's box from working, and changes nothing."""
