"""The one CSV reader. It takes files as people save them, and refuses what it might misread."""

import csv
import io
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from goldenhour.errors import InputError
from goldenhour.formats.csv_header import Columns, Header, find_header
from goldenhour.formats.csv_row import Row, Sheet
from goldenhour.formats.text import decode, read_bytes

__all__ = ["LAT", "LON", "CsvTable", "Row", "parse_csv", "read_csv"]

LAT = ("latitude", "lat_deg", "latitude_deg", "lat_dd", "ширина", "географска ширина", "latitud", "breite", "y")
LON = (
    *("longitude", "lng", "long", "lon_deg", "longitude_deg", "lon_dd"),
    *("дължина", "географска дължина", "longitud", "länge", "x"),
)
MAX_ROWS = 5_000_000


@dataclass(frozen=True)
class CsvTable:
    rows: list[Row]
    found: dict[str, str]
    """Our name for each column that the file has, and the file's heading for it."""
    headers: list[str]


def read_csv(
    path: Path,
    columns: Columns,
    required: Collection[str] = (),
    *,
    overrides: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> CsvTable:
    """`columns` maps our names to their other spellings, best first; `overrides` maps them to the user's headings."""
    return parse_csv(read_bytes(path), str(path), columns, required, overrides=overrides, encoding=encoding)


def parse_csv(
    data: bytes,
    name: str,
    columns: Columns,
    required: Collection[str] = (),
    *,
    overrides: Mapping[str, str] | None = None,
    encoding: str | None = None,
) -> CsvTable:
    lines = _lines(decode(data, name, encoding))
    if len(lines) > MAX_ROWS:
        raise InputError(f"{name}: has more than the limit of {MAX_ROWS:,} rows")
    header = find_header(lines, name, columns, required, overrides or {})
    positions = [matched[0] for matched in header.matches.values()]
    found = {ours: header.cells[position] for ours, position in zip(header.matches, positions, strict=True)}
    sheet = Sheet(name, header.separator, found)
    rows = []
    for line, cells in _data_rows(lines, name, header):
        kept = tuple([cells[position] for position in positions])
        sheet.cells.append(kept)
        rows.append(Row(sheet, line, kept))
    return CsvTable(rows, found, header.cells)


def _lines(text: str) -> list[str]:
    """Split at CR and LF alone: str.splitlines also splits at characters that a cell may hold."""
    return io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), encoding="utf-8", newline="").readlines()


def _data_rows(lines: Sequence[str], name: str, header: Header) -> Iterator[tuple[int, list[str]]]:
    """Rows at least as wide as the header, without blank rows, comments and repeats of the header."""
    width = max(position for position, cell in enumerate(header.cells) if cell) + 1
    for line, cells in _records(lines, name, header):
        if not any(map(str.strip, cells)) or _repeats(cells, header) or _is_comment(cells):
            continue
        if len(cells) < width:
            cells += [""] * (width - len(cells))
        elif any(map(str.strip, cells[width:])):
            raise InputError(
                f"{name}, row {line}: has more cells than the header's {width}, so its values may have shifted. "
                f"Put quotes round any value that holds {header.separator!r}"
            )
        yield line, cells


def _repeats(cells: Sequence[str], header: Header) -> bool:
    return cells[0].strip("\ufeff ") == header.cells[0] and [cell.strip("\ufeff ") for cell in cells] == header.cells


def _is_comment(cells: Sequence[str]) -> bool:
    return cells[0].startswith(("# ", "```")) and not any(cells[1:])


def _records(lines: Sequence[str], name: str, header: Header) -> Iterator[tuple[int, list[str]]]:
    # Strict, or a quote left open would swallow the rows after it without a word.
    body = islice(lines, header.last_line, None)
    reader = csv.reader(body, delimiter=header.separator, skipinitialspace=True, strict=True)
    while True:
        line = header.last_line + reader.line_num + 1
        try:
            yield line, next(reader)
        except StopIteration:
            return
        except csv.Error:
            text = lines[line - 1]
            if len(text) > csv.field_size_limit():
                raise InputError(f"{name}, row {line}: a cell is longer than the limit of 131,072 characters") from None
            if header.last_line + reader.line_num > line or text.count('"') % 2:
                raise InputError(f'{name}, row {line}: a quote (") is opened and not closed') from None
            # The quotes pair up, so only text after one upset the reader, as in: "St Anna" clinic.
            yield line, next(csv.reader([text], delimiter=header.separator, skipinitialspace=True))
