import json

import pytest

from tests.support.flu_paper import CASES, CSV, HEADER


@pytest.fixture
def triage(cli, tmp_path):
    def run(text, *options, encoding="utf-8"):
        (tmp_path / "calls.csv").write_text(text, encoding)
        return cli("triage", tmp_path / "calls.csv", *options)

    return run


def test_the_papers_twenty_cases(triage):
    ranked = json.loads(triage(CSV, "--json").stdout)
    scores = {int(case["id"]): (case["additive"], case["multiplicative"]) for case in ranked}
    assert scores == {case[0]: case[5:] for case in CASES}
    assert [case["urgent"] for case in ranked] == [True] * 6 + [False] * 14
    assert {case["id"] for case in ranked[:5]} == {"4", "5", "8", "9", "12"}
    assert ranked[5]["id"] == "17"


def test_a_spreadsheets_export_ranks_the_same(triage):
    saved = "Повиквания\r\n\r\n" + CSV.upper().replace(",", ";").replace("38.", "38,")
    assert triage(saved, "--json", encoding="cp1251").stdout == triage(CSV, "--json").stdout


def test_a_missing_temperature_is_shown_and_outranks_a_normal_one(triage):
    lines = triage(HEADER + "normal,30,36.6,,\n[b]\x1bunknown,30,,,\n").stdout.splitlines()
    assert lines[1].startswith("[b] unknown") and "temperature missing" in lines[1]
    assert lines[2].startswith("normal")


def test_the_regions_thresholds_apply(triage, tmp_path):
    (tmp_path / "centres.csv").write_text("name,lat,lon\nTbilisi,41.7,44.8\n")
    (tmp_path / "region.toml").write_text("settings.flu.urgent_additive = 90\n")
    assert "Urgent: 9 of 20." in triage(CSV, "--region", tmp_path).stdout


def test_a_repeated_id_exits_with_2(triage):
    result = triage(HEADER + "1,30,37,,\n1,40,38,,\n", "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "calls.csv, row 3: the id '1' is already used in row 2" in result.stderr
