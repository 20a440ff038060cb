"""The set-partitioning model on HiGHS: at most one route a vehicle, each casualty once, no ward over its beds."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import highspy
import numpy as np

from goldenhour.dispatch.cpst.draft import Draft
from goldenhour.dispatch.cpst.tables import OVER_CAPACITY_WARD, Floats, Route, Tables


class Duals(NamedTuple):
    rewards: Floats
    """By casualty."""
    vehicles: Floats
    bed_fees: Floats
    """By hospital and severity."""

    def towards(self, other: "Duals", share: float) -> "Duals":
        return Duals(*(own + share * (theirs - own) for own, theirs in zip(self, other, strict=True)))


class Choice(NamedTuple):
    routes: list[Route] | None
    bound: float


def _quiet_highs() -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.silent()
    return highs


class Partition:
    def __init__(self, tables: Tables, casualties: list[int], forfeits: Floats | None) -> None:
        """`forfeits` is the cost of leaving out each casualty; without it all must be served."""
        self._tables, self._draft = tables, Draft(tables)
        self._row = {casualty: row for row, casualty in enumerate(casualties)}
        self._first_bed_row = len(casualties) + len(tables.kind)
        self._columns: dict[tuple[int, Route], int] = {}
        self._highs = _quiet_highs()
        upper = np.concatenate([np.ones(self._first_bed_row), tables.beds[:, :OVER_CAPACITY_WARD].ravel()])
        for row, limit in enumerate(upper):
            self._highs.addRow(1 if row < len(casualties) else -math.inf, limit, 0, np.zeros(0, np.int32), np.zeros(0))
        for row, forfeit in enumerate(() if forfeits is None else forfeits):
            self._add_column(forfeit, Counter([row]))

    def __len__(self) -> int:
        return len(self._columns)

    def add(self, vehicle: int, route: Route) -> bool:
        """Offer a route, and say whether it is new."""
        if not route or (vehicle, route) in self._columns:
            return False
        self._columns[vehicle, route] = self._highs.getNumCol()
        self._add_column(self.cost(vehicle, route), self._rows(vehicle, route))
        return True

    def _rows(self, vehicle: int, route: Route) -> Counter[int]:
        rows = Counter([len(self._row) + vehicle])
        for aboard, hospital in route:
            rows.update(self._row[casualty] for casualty in aboard)
            wards = (self._draft.ward[casualty] for casualty in aboard)
            rows.update(self._first_bed_row + 3 * hospital + ward for ward in wards if ward != OVER_CAPACITY_WARD)
        return rows

    def reduced_cost(self, vehicle: int, route: Route, duals: Duals) -> float:
        by_row = np.concatenate([duals.rewards, duals.vehicles, -duals.bed_fees.ravel()])
        return self.cost(vehicle, route) - float(by_row[list(self._rows(vehicle, route).elements())].sum())

    def cost(self, vehicle: int, route: Route) -> float:
        return self._draft.price(vehicle, route, end_weight=0)

    def _add_column(self, cost: float, rows: Counter[int]) -> None:
        self._highs.addCol(
            cost, 0, math.inf, len(rows), np.array(list(rows), np.int32), np.array([*rows.values()], float)
        )

    def relax(self) -> Duals:
        self._highs.run()
        duals = np.array(self._highs.getSolution().row_dual)
        rewards, vehicles, beds = np.split(duals, [len(self._row), self._first_bed_row])
        return Duals(rewards, np.minimum(vehicles, 0), np.maximum(-beds, 0).reshape(-1, 3))

    def choose(self, known: Sequence[Route], seconds: float) -> Choice:
        """The best whole routes among those offered, starting from a `known` choice of them."""
        highs, columns = _quiet_highs(), np.array(list(self._columns.values()), np.int32)
        highs.passModel(self._highs.getLp())
        highs.changeColsIntegrality(len(columns), columns, np.ones(len(columns), np.uint8))
        highs.setOptionValue("time_limit", max(seconds, 1e-3))
        highs.setOptionValue("mip_rel_gap", 0.0)
        # Presolve looks at no clock while it compares thousands of routes with each other.
        highs.setOptionValue("presolve", "off")
        taken = np.isin(columns, [self._columns[pair] for pair in enumerate(known) if pair[1]])
        highs.setSolution(len(columns), columns, taken.astype(np.float64))
        highs.run()
        info = highs.getInfo()
        if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
            return Choice(None, -math.inf)
        values = highs.getSolution().col_value
        chosen = {vehicle: route for (vehicle, route), column in self._columns.items() if values[column] > 0.5}
        return Choice([chosen.get(vehicle, ()) for vehicle in range(len(known))], info.mip_dual_bound)
