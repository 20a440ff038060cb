"""Location models on a matrix of costs: p-median, maximal cover, set cover and p-centre."""
