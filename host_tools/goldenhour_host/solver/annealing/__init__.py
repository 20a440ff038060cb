"""The compiled search: simulated annealing over windows of trips."""
