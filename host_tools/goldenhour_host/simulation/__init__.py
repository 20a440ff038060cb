"""Simulated receivers, crews and faults."""
