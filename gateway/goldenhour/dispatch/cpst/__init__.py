"""Casualty pickup, stabilisation and transport: the problem, its timing and the on-board planner."""
