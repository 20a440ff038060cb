"""Base siting and crew numbers."""
