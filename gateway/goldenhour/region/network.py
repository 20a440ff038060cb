"""Quickest drives between points on the roads, by a customisable contraction hierarchy."""

import math
import threading
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from routingkit_cch import CCH, CCHManyToOne, CCHMetric, CCHMetricPartialUpdater, CCHOneToMany, CCHQuery

from goldenhour.region.closures import Closures, Ends
from goldenhour.region.file import read_part
from goldenhour.region.shapes import Degrees
from goldenhour.region.store import DamagedRegionError
from goldenhour.region.stretches import NO_WAY, Snap, Stretch, Stretches


class Network:
    """Stretch n is arc 2n from tail to head, and arc 2n + 1 back.

    RoutingKit's query objects panic in any thread but their maker's, and forbid changes to the weights while they
    live. So each lives only within one method, called under the lock.
    """

    def __init__(self, stretches: Stretches) -> None:
        def numbers(part: str) -> NDArray[np.uint32]:
            return np.frombuffer(read_part(stretches.store, part), "<u4")

        ends = numbers("junctions").reshape(-1, 2)
        # The binding takes any sequence. Lists of a country's numbers would fill hundreds of megabytes.
        self._hierarchy = CCH(numbers("order").data, ends.ravel().data, ends[:, ::-1].ravel().data, False)  # type: ignore[arg-type]
        self._metric = CCHMetric(self._hierarchy, numbers("times").data)  # type: ignore[arg-type]
        self._junction_count = int(ends.max()) + 1
        self._stretches = stretches
        self._closed: set[Stretch] = set()
        self._lock = threading.Lock()

    def matrix_ms(
        self, origins: Sequence[Snap], destinations: Sequence[Snap], closures: Closures
    ) -> NDArray[np.float64]:
        self._check([*origins, *destinations])
        leaving = [closures.leaving(snap) for snap in origins]
        arriving = [closures.arriving(snap) for snap in destinations]
        with self._lock:
            self._close(closures)
            if len(origins) <= len(destinations):
                times = self._sweep(origins, leaving, destinations, arriving, forwards=True)
            else:
                times = self._sweep(destinations, arriving, origins, leaving, forwards=False).T
        columns_by_stretch = defaultdict(list)
        for column, snap in enumerate(destinations):
            columns_by_stretch[snap.stretch.id].append(column)
        for row, origin in enumerate(origins):
            for column in columns_by_stretch.get(origin.stretch.id, ()):
                times[row, column] = min(times[row, column], closures.direct_ms(origin, destinations[column]))
        return times

    def drive(self, origin: Snap, destination: Snap, closures: Closures) -> tuple[float, Degrees] | None:
        """Milliseconds and path."""
        self._check([origin, destination])
        leaving, arriving = closures.leaving(origin), closures.arriving(destination)
        with self._lock:
            self._close(closures)
            total_ms, junctions, arcs = self._search(_open_ends(origin, leaving), _open_ends(destination, arriving))
        direct_ms = closures.direct_ms(origin, destination)
        if direct_ms <= total_ms:
            path = origin.stretch.between(origin.along_m, destination.along_m)
            return None if direct_ms == math.inf else (direct_ms, path)
        first = origin.stretch.between(origin.along_m, _end_m(origin, leaving, junctions[0]))
        last = destination.stretch.between(_end_m(destination, arriving, junctions[-1]), destination.along_m)
        return total_ms, np.concatenate([first, self._stretches.joined_path(arcs), last[1:]])

    def _check(self, snaps: Sequence[Snap]) -> None:
        """Rows have no checksum, and RoutingKit panics at a junction that it does not know."""
        known = range(self._junction_count)
        if not all(snap.stretch.tail in known and snap.stretch.head in known for snap in snaps):
            raise DamagedRegionError(self._stretches.store.path, "a road ends at no junction")

    def _search(
        self, sources: list[tuple[int, int]], targets: list[tuple[int, int]]
    ) -> tuple[float, list[int], list[int]]:
        if not sources or not targets:
            return math.inf, [], []
        found = CCHQuery(self._metric).run_multi(sources, targets)
        return (math.inf, [], []) if found.distance is None else (found.distance, found.node_path, found.arc_path)

    def _sweep(
        self, few: Sequence[Snap], few_ms: list[Ends], many: Sequence[Snap], many_ms: list[Ends], *, forwards: bool
    ) -> NDArray[np.float64]:
        pinned = [junction for snap in many for junction in (snap.stretch.tail, snap.stretch.head)]
        if forwards:
            sweep = CCHOneToMany(self._metric, pinned).distances_from_multi
        else:
            sweep = CCHManyToOne(self._metric, pinned).distances_to_multi  # type: ignore[assignment]
        to_junctions = np.full((len(few), len(pinned)), np.inf)
        for row, (snap, ends_ms) in enumerate(zip(few, few_ms, strict=True)):
            if ends := _open_ends(snap, ends_ms):
                to_junctions[row] = sweep(ends)
        # None, for no way, has become NaN.
        to_points = np.where(np.isnan(to_junctions), np.inf, to_junctions) + np.ravel(many_ms)
        quicker: NDArray[np.float64] = np.minimum(to_points[:, 0::2], to_points[:, 1::2])
        return quicker

    def _close(self, closures: Closures) -> None:
        wanted = set(closures.blocks_m)
        changes = {}
        for stretch in wanted ^ self._closed:
            times_ms = (NO_WAY, NO_WAY) if stretch in wanted else (stretch.forward_ms, stretch.backward_ms)
            changes[2 * stretch.id], changes[2 * stretch.id + 1] = times_ms
        if changes:
            CCHMetricPartialUpdater(self._hierarchy).apply(self._metric, changes)
            self._closed = wanted


def _open_ends(snap: Snap, ends_ms: Ends) -> list[tuple[int, int]]:
    junctions = (snap.stretch.tail, snap.stretch.head)
    return [(junction, round(ms)) for junction, ms in zip(junctions, ends_ms, strict=True) if ms < math.inf]


def _end_m(snap: Snap, ends_ms: Ends, junction: int) -> float:
    """How far along the stretch that junction lies. A loop has it at both ends, and the quicker counts."""
    stretch = snap.stretch
    at_tail = ends_ms[0] <= ends_ms[1] if stretch.tail == stretch.head else junction == stretch.tail
    return 0.0 if at_tail else snap.length_m
