"""Dispatch rules. Pure: no I/O and no clock."""
