"""The fewest crews that meet the service level: one number a base, or one for each hour of the day."""

import numpy as np

from goldenhour_host.planning.arrays import Floats, Indices
from goldenhour_host.planning.progress import Progress, quiet
from goldenhour_host.planning.staffing import erlang
from goldenhour_host.planning.staffing.service import Service
from goldenhour_host.planning.staffing.simulation import Replication


class CrewSearch:
    """A roster has a row for each base and a column for each period: the whole day, or each of its hours."""

    def __init__(self, service: Service, drawn: list[list[Replication]], *, by_hour: bool) -> None:
        self._service = service
        self._drawn = drawn
        self._periods = 24 if by_hour else 1
        self._calls = [sum(self._by_period(run.hour) for run in runs) for runs in drawn]
        self._share = np.array([station.calls_per_min for station in service.stations]) / service.calls_per_min
        self._known: dict[tuple[int, bytes], Floats] = {}

    def fewest(self, progress: Progress = quiet) -> Indices:
        roster = self._first_guess()
        while not self._meets_level(roster):
            progress(f"trying {roster.sum(axis=0).max()} crews")
            roster += self._reinforcements(roster)
        while self._trim(roster, progress):
            pass
        return roster

    def no_wait(self, roster: Indices) -> Floats:
        """For each period, over all bases."""
        waiting: Floats = (self._share[:, None] * self._waiting(roster)).sum(axis=0)
        return 1 - waiting

    def _first_guess(self) -> Indices:
        """A little under Erlang C, so that the search comes from below, but never so few that the queue explodes."""
        service = self._service
        rates = service.profile if self._periods == 24 else np.ones(1)
        loads = np.outer([service.load(station) for station in service.stations], rates)
        guess = np.vectorize(erlang.fewest_crews)(loads, service.level.each_base) - 1
        roster: Indices = np.maximum(guess, loads.astype(np.intp) + 1)
        return roster

    def _reinforcements(self, roster: Indices) -> Indices:
        """One more at each base that falls short; failing that, where a crew spares most calls a wait."""
        waiting = self._waiting(roster)
        short = 1 - waiting <= self._service.level.each_base
        if not short.any():
            spared = self._share[:, None] * (waiting - self._waiting(roster + 1) + 1e-9 * waiting)
            short[spared.argmax(axis=0), np.arange(self._periods)] = self.no_wait(roster) <= self._service.level.overall
        return short.astype(np.intp)

    def _trim(self, roster: Indices, progress: Progress) -> bool:
        """Take away each crew that turns out not to be needed, and say whether there was one."""
        before = roster.sum()
        for base, station in enumerate(self._service.stations):
            progress(f"checking {station.name} for spare crews")
            for period in np.flatnonzero(roster[base] > 1):
                roster[base, period] -= 1
                if roster[base].mean() <= self._service.load(station) or not self._meets_level(roster):
                    roster[base, period] += 1
        return bool(roster.sum() < before)

    def _meets_level(self, roster: Indices) -> bool:
        level = self._service.level
        return bool(
            (1 - self._waiting(roster) > level.each_base).all() and (self.no_wait(roster) > level.overall).all()
        )

    def _waiting(self, roster: Indices) -> Floats:
        return np.array([self._waiting_at(base, crews) for base, crews in enumerate(roster)])

    def _waiting_at(self, base: int, crews: Indices) -> Floats:
        key = (base, crews.tobytes())
        if key not in self._known:
            by_hour = np.resize(crews, 24)
            waited = sum(self._by_period(run.hour[run.waits_min(by_hour) > 0]) for run in self._drawn[base])
            self._known[key] = waited / np.maximum(self._calls[base], 1.0)
        return self._known[key]

    def _by_period(self, hours: Indices) -> Indices:
        return np.bincount(hours % self._periods, minlength=self._periods)
