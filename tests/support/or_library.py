"""Beasley's OR-Library p-median problems, as the matrix that `goldenhour site --matrix` reads."""

import numpy as np

OPTIMA = {"pmed1": 5819, "pmed6": 7824, "pmed11": 7696, "pmed16": 8162, "pmed21": 9138, "pmed26": 9917}


def read_problem(path):
    """Shortest paths between all nodes, and the number of medians."""
    (nodes, _, medians), *edges = (map(int, line.split()) for line in path.read_text().splitlines() if line.strip())
    cost = np.full((nodes, nodes), np.inf)
    for a, b, length in edges:
        cost[a - 1, b - 1] = cost[b - 1, a - 1] = length
    np.fill_diagonal(cost, 0)
    for via in range(nodes):
        np.minimum(cost, cost[:, via, None] + cost[via], out=cost)
    return cost, medians


def write_matrix(cost, path):
    rows = (f"{site + 1},{demand + 1},{value:g},1\n" for (site, demand), value in np.ndenumerate(cost))
    path.write_text("site,demand,cost,weight\n" + "".join(rows))
    return path
