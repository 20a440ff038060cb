"""CPST search, exact model and bounds."""
