"""Limits on guessing passwords, which an attacker must not be able to turn into locking the dispatchers out."""

from sqlite_utils import Database

WINDOW_S = 300
_AT_ONE_NAME_FROM_ONE_ADDRESS = 5
_FROM_ONE_ADDRESS = 30
_AT_ONE_NAME = 30


def locked_for_s(db: Database, key: str, address: str, now: float) -> float:
    """0 if an attempt may be made. A desk where this user has logged in is exempt from guesses made elsewhere."""
    # Attempts from the future were made before the clock stepped back.
    db.execute("delete from attempts where at <= ? or at > ?", [now - WINDOW_S, now + WINDOW_S])
    limits = [
        ("key = :key and address = :address", _AT_ONE_NAME_FROM_ONE_ADDRESS),
        ("address = :address", _FROM_ONE_ADDRESS),
    ]
    if not db.execute("select 1 from sessions where key = ? and address = ?", [key, address]).fetchone():
        limits.append(("key = :key", _AT_ONE_NAME))
    waits_s = [0.0]
    for where, limit in limits:
        query = f"select at from attempts where {where} order by at desc limit 1 offset {limit - 1}"
        if row := db.execute(query, {"key": key, "address": address}).fetchone():
            waits_s.append(row[0] + WINDOW_S - now)
    return max(waits_s)


def record(db: Database, key: str, address: str, now: float) -> None:
    db.execute("insert into attempts values (?, ?, ?)", [key, address, now])


def forgive(db: Database, key: str, address: str | None = None) -> None:
    db.execute("delete from attempts where key = ? and address = coalesce(?, address)", [key, address])
