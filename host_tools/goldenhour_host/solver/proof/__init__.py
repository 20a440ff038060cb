"""What can be proved: a lower bound for any incident, and the optimum of a small one."""
