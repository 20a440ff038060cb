"""Who gets a bed: as many as possible, highest priority first, whatever the pins and closed roads."""

from collections.abc import Container, Iterable, Mapping

from goldenhour.dispatch.cpst.tables import OVER_CAPACITY_WARD, Tables


def allot_beds(tables: Tables, held: Mapping[int, int], passed_over: Container[int] = ()) -> dict[int, int]:
    """Map each casualty that can be served to a hospital. Beds already `held` change only where they must."""
    casualties = tables.problem.casualties
    queue = sorted(tables.queue, key=lambda c: (-casualties[c].priority, -casualties[c].waited_min, c not in held))
    choices = [[h for h, fits in enumerate(row) if fits] for row in tables.deliverable.tolist()]
    for casualty, hospital in held.items():
        # It may have a way there only through the place of another on its trip.
        choices[casualty] = choices[casualty] or [hospital]
    allotted: dict[int, int] = {}
    for ward in range(OVER_CAPACITY_WARD + 1):
        claimants = [casualty for casualty in queue if tables.ward[casualty] == ward and casualty not in passed_over]
        allotted |= _Ward(tables.beds[:, ward].tolist(), claimants, choices).allot(held)
    return allotted


class _Ward:
    """One severity's beds in all hospitals, matched by augmenting paths."""

    def __init__(self, beds: list[int], claimants: list[int], choices: list[list[int]]) -> None:
        self._beds = beds
        self._rank = {casualty: rank for rank, casualty in enumerate(claimants)}
        self._choices = choices
        self._patients: list[set[int]] = [set() for _ in beds]
        self._hospital: dict[int, int] = {}
        self._settled: set[int] = set()

    def allot(self, held: Mapping[int, int]) -> dict[int, int]:
        for casualty in self._rank:
            if casualty in held and self._has_room(held[casualty]):
                self._admit(casualty, held[casualty])
        for casualty in self._rank:
            if casualty not in self._hospital:
                self._make_room(casualty)
        return self._hospital

    def _has_room(self, hospital: int) -> bool:
        return len(self._patients[hospital]) < self._beds[hospital]

    def _admit(self, casualty: int, hospital: int) -> None:
        self._patients[hospital].add(casualty)
        self._hospital[casualty] = hospital

    def _make_room(self, casualty: int) -> None:
        arrivals: dict[int, int] = {}
        movers = [casualty]
        for mover in movers:
            for hospital in self._choices[mover]:
                if hospital not in arrivals and hospital not in self._settled:
                    arrivals[hospital] = mover
                    if self._has_room(hospital):
                        self._shift(arrivals, hospital)
                        return
                    movers.extend(sorted(self._patients[hospital]))
        self._displace(casualty, movers, arrivals)

    def _displace(self, casualty: int, rivals: Iterable[int], arrivals: dict[int, int]) -> None:
        weakest = max(rivals, key=self._rank.__getitem__)
        if weakest == casualty:
            # Later claimants rank lower still, so these hospitals need no second look.
            self._settled.update(arrivals)
            return
        hospital = self._hospital.pop(weakest)
        self._patients[hospital].remove(weakest)
        self._shift(arrivals, hospital)

    def _shift(self, arrivals: dict[int, int], hospital: int) -> None:
        """Fill the free bed at `hospital`, then the bed which that frees, and so on back to the newcomer."""
        while True:
            mover = arrivals[hospital]
            left = self._hospital.get(mover)
            self._admit(mover, hospital)
            if left is None:
                return
            self._patients[left].remove(mover)
            hospital = left
