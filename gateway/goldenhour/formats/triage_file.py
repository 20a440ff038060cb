"""A list of flu-season calls: id, age, temperature, symptoms, conditions."""

import re
from pathlib import Path
from typing import NamedTuple

from goldenhour.dispatch import flu
from goldenhour.formats.csv_reader import Row, read_csv
from goldenhour.formats.flu_words import Column, parse_findings
from goldenhour.formats.numbers import parse_number
from goldenhour.formats.wording import quoted

_COLUMNS = {
    "id": ("case", "case_id", "patient", "patient_id", "call", "call_id", "no", "number", "#", "№", "номер", "name"),
    "age": ("age_years", "years", "age_months", "age_days", "възраст"),
    "temperature": ("temp", "temperature_c", "temp_c", "temperature_f", "temp_f", "температура"),
    "symptoms": ("symptom", "symp", "clinical_symptoms", "other_clinical_symptoms", "симптоми"),
    "conditions": ("condition", "cond", "diseases", "comorbidities", "accomp_diseases_and_conditions", "заболявания"),
}
_UNITS_A_YEAR = {
    r"y|yo|yrs?|years?|г|год|годин[аи]": 1,
    r"mos?|m|mths?|months?|мес|месеца?": 12,
    r"w|wks?|weeks?|седмиц[аи]": flu.DAYS_A_YEAR / 7,
    r"d|days?|ден|дни": flu.DAYS_A_YEAR,
}
_AGE_PART = re.compile(r"([0-9]*[.,]?[0-9]+)\s*(?!e[+-])([^\W\d]+)\.?(?:\s+old)?[\s,]*")
_TEMPERATURE_UNIT = re.compile(r"(?:[°º]\s?)?(?:c|с|℃|celsius|f|℉|fahrenheit)?$", re.IGNORECASE)
_FAHRENHEIT = re.compile(r"(?<![a-z])(?:f|℉|fahrenheit)\W*$", re.IGNORECASE)
_MAX_CELL = 1000


class TriageEntry(NamedTuple):
    id: str
    case: flu.FluCase
    notes: tuple[str, ...]
    """How anything unusual in the row was taken."""


def read_triage_file(path: Path, encoding: str | None = None) -> list[TriageEntry]:
    # All five are required: a column under an unknown heading would otherwise score as nothing.
    table = read_csv(path, _COLUMNS, _COLUMNS, encoding=encoding)
    entries = []
    lines: dict[str, int] = {}
    for row in table.rows:
        case_id = row.text("id")
        if not case_id:
            raise row.error("the id is empty")
        if lines.setdefault(case_id, row.line) != row.line:
            raise row.error(f"the id {quoted(case_id)} is already used in row {lines[case_id]}")
        if any(len(row.text(column)) > _MAX_CELL for column in _COLUMNS):
            raise row.error(f"a cell is longer than the limit of {_MAX_CELL:,} characters")
        keys, notes = _findings(row)
        case = flu.FluCase(
            _age(row, table.found["age"]),
            _temperature(row, table.found["temperature"]),
            tuple(key for key in flu.SYMPTOMS if key in keys),
            tuple(key for key in flu.CONDITIONS if key in keys),
        )
        entries.append(TriageEntry(case_id, case, notes))
    return entries


def _findings(row: Row) -> tuple[set[str], tuple[str, ...]]:
    keys: set[str] = set()
    notes: list[str] = []
    columns: tuple[Column, ...] = ("symptoms", "conditions")
    for column in columns:
        try:
            findings = parse_findings("" if row.is_blank(column) else row.text(column), column)
        except ValueError as error:
            raise row.error(str(error)) from None
        keys.update(findings.keys)
        notes += findings.notes
    return keys, tuple(notes)


def _age(row: Row, heading: str) -> float | None:
    if row.is_blank("age"):
        return None
    text = row.text("age")
    try:
        years = _years(text.casefold(), heading)
    except ValueError:
        raise row.error(f"the age {quoted(text)} is not understood. Write years, or as in '3 months'") from None
    if not 0 <= years <= flu.MAX_AGE_YEARS:
        raise row.error(f"the age {quoted(text)} is not between 0 and {flu.MAX_AGE_YEARS} years")
    return years


def _years(text: str, heading: str) -> float:
    if text == "newborn":
        return 0
    if not _AGE_PART.match(text):
        unit = re.search("month|week|day", heading.casefold())
        return parse_number(text) / _units_a_year(unit[0] if unit else "years")
    # "64 m" is more often a man of 64 than a child of five.
    if _AGE_PART.sub("", text) or re.fullmatch(r"[0-9]+\s*m", text):
        raise ValueError(text)
    return sum(parse_number(count) / _units_a_year(unit) for count, unit in _AGE_PART.findall(text))


def _units_a_year(unit: str) -> float:
    for pattern, count in _UNITS_A_YEAR.items():
        if re.fullmatch(pattern, unit):
            return count
    raise ValueError(unit)


def _temperature(row: Row, heading: str) -> float | None:
    if row.is_blank("temperature"):
        return None
    text = row.text("temperature")
    number = _TEMPERATURE_UNIT.sub("", text)
    unit = text[len(number) :].strip(" °º")
    try:
        value = parse_number(number)
    except ValueError as error:
        raise row.error(f"the temperature {quoted(text)} {error}") from None
    celsius = _from_fahrenheit(value) if _FAHRENHEIT.search(unit or heading) else value
    if _is_possible(celsius):
        return celsius
    question = "Leave it empty if it was not taken"
    if _is_possible(_from_fahrenheit(value)):
        question = f"Is it Fahrenheit? Then write {value:g} F"
    limits = f"{flu.MIN_TEMPERATURE_C} and {flu.MAX_TEMPERATURE_C} °C"
    raise row.error(f"the temperature {quoted(text)} is not between {limits}. {question}")


def _from_fahrenheit(degrees: float) -> float:
    # Rounded, so that 100.4 °F is 38 °C and not a hair above the limit of its band.
    return round((degrees - 32) * 5 / 9, 2)


def _is_possible(celsius: float) -> bool:
    return flu.MIN_TEMPERATURE_C <= celsius <= flu.MAX_TEMPERATURE_C
