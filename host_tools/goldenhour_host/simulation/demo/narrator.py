"""Tells the story: its own lines, and what the crews do, read from control's journal as it arrives."""

import contextlib
from collections.abc import Callable
from typing import TypeVar

from rich.console import Console
from rich.table import Table
from rich.text import Text

from goldenhour.journal import facts
from goldenhour.journal.database import open_read_only
from goldenhour_host.simulation.bench import Bench, wait_until

T = TypeVar("T")

_PATIENCE_S = 150


class Narrator:
    def __init__(self, bench: Bench, console: Console) -> None:
        self._bench, self._console = bench, console
        self._began_at, self._told = bench.now(), 0
        self._hospitals = {hospital.id: hospital.name for hospital in bench.region.hospitals}

    @property
    def minutes(self) -> float:
        return (self._bench.now() - self._began_at) / 60

    def heading(self, title: str) -> None:
        self._console.print(Text(f"\n{title}", "bold"))

    def say(self, sentence: str, style: str = "") -> None:
        line = Table.grid(padding=(0, 2))
        line.add_row(Text(f"{self.minutes // 60:2.0f}:{int(self.minutes % 60):02}", "dim"), Text(sentence, style))
        self._console.print(line)

    def until(self, condition: Callable[[], T], what: str, region_min: float = 0) -> T:
        """Follow the crews until `condition()` holds, which should take about `region_min` at most."""

        def look() -> T:
            result = condition()
            self._catch_up()
            return result

        return wait_until(look, what, _PATIENCE_S + region_min * 60 / self._bench.pace.speed)

    def until_minute(self, minute: float) -> None:
        self.until(lambda: self.minutes >= minute, "time to pass", minute - self.minutes)

    def _catch_up(self) -> None:
        with contextlib.closing(open_read_only(self._bench.control_config.database, "control")) as db:
            rows = db.execute("SELECT number, source, kind, data FROM events WHERE number > ?", [self._told]).fetchall()
        for self._told, unit, kind, data in rows:
            if sentence := self._sentence(unit, facts.read_fact(kind, data, from_unit=bool(unit))):
                self.say(sentence, "dim")

    def _sentence(self, unit: str, fact: facts.Fact | None) -> str | None:
        match fact:
            case facts.Accepted(trip):
                return f"{unit} sets out for {', '.join(trip.casualties)}."
            case facts.AtHospital(names, hospital):
                return f"{unit} brings {', '.join(names)} to {self._hospitals.get(hospital or '', 'hospital')}."
            case facts.AlertRaised(alert) if alert.kind in ("silent", "clash"):
                return f"Alert at control: {alert.text}"
        return None
