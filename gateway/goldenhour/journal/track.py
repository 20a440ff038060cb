"""The positions table."""

from collections.abc import Iterable

from msgspec.structs import astuple
from sqlite_utils import Database

from goldenhour.journal.events import Position

_SELECT = "SELECT seq, time, lat, lon, speed_kmh, course_deg, trip FROM positions WHERE unit = ?"


def add_positions(db: Database, unit: str, positions: Iterable[Position]) -> None:
    """Call within a transaction. Repeats are ignored."""
    rows = [(unit, *astuple(position)) for position in positions]
    db.conn.executemany("INSERT OR IGNORE INTO positions VALUES (?, ?, ?, ?, ?, ?, ?, ?)", rows)


def positions_after(db: Database, unit: str, seq: int, limit: int) -> list[Position]:
    return [Position(*row) for row in db.execute(f"{_SELECT} AND seq > ? ORDER BY seq LIMIT ?", [unit, seq, limit])]


def last_position(db: Database, unit: str, *, by: str = "time") -> Position | None:
    row = db.execute(f"{_SELECT} ORDER BY {'seq' if by == 'seq' else 'time'} DESC LIMIT 1", [unit]).fetchone()
    return Position(*row) if row else None
