"""Compares the databases themselves: is every event that a gateway recorded at control, once?"""

import contextlib
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from goldenhour.journal.database import Role, open_read_only


class Audit(NamedTuple):
    events_recorded: int
    events_at_control: int
    lost: int
    duplicated: int
    offline_plans: int


def audit(control_database: Path, gateway_databases: Iterable[Path]) -> Audit:
    recorded = Counter(event for path in gateway_databases for event in _events_of_units(path, "gateway"))
    at_control = Counter(_events_of_units(control_database, "control"))
    return Audit(
        events_recorded=recorded.total(),
        events_at_control=at_control.total(),
        lost=len(recorded.keys() - at_control.keys()),
        duplicated=at_control.total() - len(at_control),
        offline_plans=sum(kind == "planned" for _, _, kind, _ in recorded),
    )


def _events_of_units(path: Path, role: Role) -> list[tuple[str, str, str, str]]:
    with contextlib.closing(open_read_only(path, role)) as db:
        return db.execute("SELECT source, id, kind, data FROM events WHERE source != ''").fetchall()
