"""A fleet, from a CSV file."""

import re
from collections.abc import Sequence
from pathlib import Path

from goldenhour.dispatch.sites import Centre, UnitSpec
from goldenhour.dispatch.terms import TOPIC_ID_PATTERN, CareLevel, VehicleKind
from goldenhour.formats.csv_reader import Row, read_csv
from goldenhour.formats.wording import quoted

_COLUMNS = {
    "id": ("unit", "unit_id", "call_sign", "name"),
    "kind": ("type", "vehicle", "вид"),
    "capacity": ("seats", "stretchers"),
    "level": ("care_level", "care"),
    "base": ("centre", "center", "station", "base_id", "база"),
}
_KINDS: dict[str, VehicleKind] = {
    "ambulance": "ambulance",
    "ground": "ambulance",
    "helicopter": "helicopter",
    "air": "helicopter",
    "hems": "helicopter",
}
_LEVELS: dict[str, CareLevel] = {"als": "als", "advanced": "als", "bls": "bls", "basic": "bls"}
_MAX_CAPACITY = 100


def read_units(path: Path, centres: Sequence[Centre] | None = None) -> tuple[UnitSpec, ...]:
    """With `centres`, each base must be one of them, by id or by name, and comes back as its id."""
    units = []
    lines: dict[str, int] = {}
    for row in read_csv(path, _COLUMNS, ("id",)).rows:
        unit_id = row.text("id")
        if not re.match(TOPIC_ID_PATTERN, unit_id):
            raise row.error(f"the id {quoted(unit_id)} must be 1 to 32 Latin letters, digits, - or _, such as A1")
        if lines.setdefault(unit_id.casefold(), row.line) != row.line:
            raise row.error(f"the id {quoted(unit_id)} is already used in row {lines[unit_id.casefold()]}")
        kind = row.choice("kind", _KINDS, "ambulance")
        capacity = row.integer_within("capacity", 1, _MAX_CAPACITY) if row.text("capacity") else 1
        units.append(UnitSpec(unit_id, kind, capacity, row.choice("level", _LEVELS, "als"), _base(row, kind, centres)))
    return tuple(units)


def _base(row: Row, kind: VehicleKind, centres: Sequence[Centre] | None) -> str | None:
    base = row.text("base")
    if not base or centres is None:
        return base or None
    named = [centre for centre in centres if base.casefold() in (centre.id.casefold(), centre.name.casefold())]
    suited = [centre for centre in named if (centre.kind == "air") == (kind == "helicopter")] or named
    meant = [centre for centre in suited if centre.id == base] or suited
    if not meant:
        raise row.error(f"the base {quoted(base)} is not the id or the name of a centre")
    if len(meant) > 1:
        raise row.error(f"several centres are called {quoted(base)}. Give the base by its id")
    return meant[0].id
