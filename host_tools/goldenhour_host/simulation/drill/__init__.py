"""A service under a storm of faults, and the comparison of its databases afterwards."""
