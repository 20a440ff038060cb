"""Finding a CSV file's header: its line, its separator and which column is which."""

import csv
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from goldenhour.errors import InputError
from goldenhour.formats.wording import fold, quoted

Columns = Mapping[str, Sequence[str]]
"""Our name for each column, and its other spellings, best first."""

MAX_TITLE_LINES = 50

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_UNIT = re.compile(r"\s*(?:[(\[][^(\[]*[)\]]|°\s?\w?)\s*$")
_HEADERS_SHOWN = 12


class Header(NamedTuple):
    line: int
    last_line: int
    """Later than `line` where a heading holds a line break."""
    separator: str
    cells: list[str]
    matches: dict[str, list[int]]
    """Our name, and every position that has its best spelling."""


def find_header(
    lines: Sequence[str], name: str, columns: Columns, required: Collection[str], overrides: Mapping[str, str]
) -> Header:
    """The early line, split by the separator, that names most of the columns."""
    spellings = {ours: [overrides[ours]] for ours in overrides}
    spellings |= {ours: [ours, *others] for ours, others in columns.items() if ours not in overrides}
    needed = [*overrides, *(ours for ours in required if ours not in overrides)]
    header = max(
        _candidates(lines, spellings),
        key=lambda one: (len(one.matches), 0 if one.matches else len(one.cells), -one.line, len(one.cells)),
        default=None,
    )
    if header is None:
        raise InputError(f"{name}: is empty. It needs a header such as: {', '.join(columns)}")
    missing = [ours for ours in needed if ours not in header.matches] if header.matches else needed or list(columns)
    if missing:
        wanted = ", ".join(quoted(overrides.get(ours, ours)) for ours in missing)
        seen = ", ".join(quoted(cell) for cell in header.cells[:_HEADERS_SHOWN])
        more = ", …" if len(header.cells) > _HEADERS_SHOWN else ""
        raise InputError(f"{name}, row {header.line}: the header has no column {wanted}. It has {seen}{more}")
    for positions in header.matches.values():
        if len(positions) > 1:
            twice = quoted(header.cells[positions[0]])
            raise InputError(f"{name}, row {header.line}: two columns are called {twice}. Rename or remove one")
    return header


def _candidates(lines: Sequence[str], spellings: Columns) -> Iterator[Header]:
    folded = {ours: [fold(word) or word for word in words] for ours, words in spellings.items()}
    separators = _SEPARATORS
    for start in islice((index for index, line in enumerate(lines) if line.strip(" \t\r\n,;")), MAX_TITLE_LINES + 1):
        if declared := _SEPARATOR_LINE.fullmatch(lines[start].strip(" \r\n")):
            separators = declared[1]
            continue
        for separator in separators:
            reader = csv.reader(lines[start : start + 10], delimiter=separator, skipinitialspace=True)
            try:
                cells = [cell.strip() for cell in next(reader)]
            except csv.Error:
                continue
            yield Header(start + 1, start + reader.line_num, separator, cells, _match(cells, folded))


def _match(cells: Sequence[str], spellings: Columns) -> dict[str, list[int]]:
    """Whole headings first, then headings less their unit, as in "Age (years)". A column serves one name."""
    matches: dict[str, list[int]] = {}
    taken: set[int] = set()
    short = [cell[:200] for cell in cells]
    for keys in ([fold(cell) or cell for cell in short], [fold(_UNIT.sub("", cell)) for cell in short]):
        for ours, words in spellings.items():
            free = {key for position, key in enumerate(keys) if position not in taken}
            best = next((word for word in words if word in free), None)
            if best and ours not in matches:
                matches[ours] = [position for position, key in enumerate(keys) if key == best]
                taken.update(matches[ours])
    return matches
