"""The `cpst-1` problem file."""

import math
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Any, Literal

import numpy as np
from msgspec import Struct
from msgspec.structs import fields

from goldenhour.dispatch.cpst.problem import Casualty, Hospital, Problem, Vehicle
from goldenhour.dispatch.terms import NonNegative, Objective, VehicleKind
from goldenhour.errors import InputError
from goldenhour.formats.documents import read_json
from goldenhour.formats.wording import did_you_mean, quoted

_MISSPELT = 0.8


class _ProblemFile(Struct, frozen=True):
    format: Literal["cpst-1"]
    places: tuple[str, ...]
    hospitals: tuple[Hospital, ...]
    vehicles: tuple[Vehicle, ...]
    casualties: tuple[Casualty, ...]
    travel_min: dict[VehicleKind, list[list[NonNegative | None]]]
    name: str = ""
    objective: Objective = "stabilisation"
    max_wait_aboard_min: NonNegative | None = None


def read_problem(path: Path) -> Problem:
    file = read_json(path, _ProblemFile)
    for fault in (*_repeats(file), *_unknown_names(file), *_matrix_faults(file), *_misspelt_keys(path)):
        raise InputError(f"{path}: {fault}")
    size = len(file.places)
    matrices = {kind: np.array(rows, np.float64).reshape(size, size) for kind, rows in file.travel_min.items()}
    return Problem(
        file.places,
        file.hospitals,
        file.vehicles,
        file.casualties,
        {kind: np.where(np.isnan(matrix), math.inf, matrix) for kind, matrix in matrices.items()},
        file.objective,
        file.max_wait_aboard_min,
        file.name or path.stem,
    )


def _lists(file: _ProblemFile) -> dict[str, Sequence[Hospital | Vehicle | Casualty]]:
    return {"hospitals": file.hospitals, "vehicles": file.vehicles, "casualties": file.casualties}


def _repeats(file: _ProblemFile) -> Iterator[str]:
    named = {"places": file.places} | {key: tuple(item.id for item in items) for key, items in _lists(file).items()}
    for key, names in named.items():
        first: dict[str, int] = {}
        for index, name in enumerate(names):
            if first.setdefault(name, index) != index:
                yield f"{key}[{index}]: {quoted(name)} is already the name of {key}[{first[name]}]"
                return


def _unknown_names(file: _ProblemFile) -> Iterator[str]:
    for where, name, key, known in _references(file):
        if name is not None and name not in known:
            yield f"{where}: {quoted(name)} is not in {key}{did_you_mean(name, known)}"
            return


def _references(file: _ProblemFile) -> Iterator[tuple[str, str | None, str, Collection[str]]]:
    places, vehicles, hospitals = set(file.places), {v.id for v in file.vehicles}, {h.id for h in file.hospitals}
    for key, items in _lists(file).items():
        for index, item in enumerate(items):
            yield f"{key}[{index}].place", item.place, "places", places
    for index, casualty in enumerate(file.casualties):
        yield f"casualties[{index}].pinned_vehicle", casualty.pinned_vehicle, "vehicles", vehicles
        yield f"casualties[{index}].pinned_hospital", casualty.pinned_hospital, "hospitals", hospitals
        for name in casualty.allowed_vehicles or ():
            yield f"casualties[{index}].allowed_vehicles", name, "vehicles", vehicles


def _matrix_faults(file: _ProblemFile) -> Iterator[str]:
    size = len(file.places)
    for index, vehicle in enumerate(file.vehicles):
        if vehicle.kind not in file.travel_min:
            yield f"vehicles[{index}].kind: travel_min has no matrix for {vehicle.kind!r}"
    for kind, rows in file.travel_min.items():
        if len(rows) != size:
            yield f"travel_min.{kind}: has {len(rows)} rows for {size} places"
        for index, row in enumerate(rows):
            if len(row) != size:
                yield f"travel_min.{kind}[{index}]: has {len(row)} entries for {size} places"


def _misspelt_keys(path: Path) -> Iterator[str]:
    """Other programs may add keys of their own, but a misspelt pin must not pass for one of those."""
    # A pipe cannot be read again.
    if path.is_file():
        document = read_json(path, dict[str, Any])
        yield from _near_misses("", document, _optional_keys(_ProblemFile))
        optional = _optional_keys(Casualty)
        for index, casualty in enumerate(document["casualties"]):
            yield from _near_misses(f"casualties[{index}]: ", casualty, optional)


def _optional_keys(struct: type[Struct]) -> set[str]:
    return {field.name for field in fields(struct) if not field.required}


def _near_misses(where: str, keys: Collection[str], optional: set[str]) -> Iterator[str]:
    for key in keys:
        if key not in optional and (hint := did_you_mean(key, optional.difference(keys), _MISSPELT)):
            yield f"{where}unknown key {quoted(key)}{hint}"
