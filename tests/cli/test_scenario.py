import json
import os
import subprocess
import sys

import pytest

from tests.support.scenarios import UNIT_A, km, write_scenario


@pytest.mark.parametrize("name", ["golden-hour", "outages"])
def test_an_example_passes(cli, name):
    assert name in cli("scenario").stdout
    result = cli("scenario", name)
    assert result.exit_code == 0, result.stdout
    assert "sets out for" in result.stdout


def test_the_seven_periods_of_iquique(cli):
    result = cli("scenario", "iquique", "--json")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["admitted"]) == (0, 214), report["expectations"]
    periods = report["periods"]
    assert [(p["minute"], p["new"], p["hospitals"], p["units"], p["road_factor"]) for p in periods] == [
        (0, 64, 3, 6, 0.3),
        (105, 44, 5, 7, 0.3),
        (245, 41, 6, 10, 0.5),
        (345, 31, 6, 10, 0.5),
        (475, 17, 6, 10, 0.7),
        (635, 12, 6, 10, 0.7),
        (715, 5, 6, 11, 0.9),
    ]
    assert all(period["trips_kept"] == period["trips_begun"] > 0 for period in periods[1:])
    # The paper's finding: period 2's gravest are reached before some of severity 2 who had been waiting since period 1.
    reached = {
        (group, severity): [
            fate["reached_minute"]
            for name, fate in report["outcomes"].items()
            if name.startswith(group) and fate["severity"] == severity
        ]
        for group, severity in (("p1", 2), ("p2", 3))
    }
    assert max(reached["p2", 3]) < max(reached["p1", 2])
    assert periods[1]["put_back"][1] > 0


def test_a_copied_example_gives_the_same_result_in_any_process(cli, tmp_path):
    copy = json.loads(cli("scenario", "coach-crash", "--copy-to", tmp_path / "mine", "--json").stdout)["file"]
    command = [sys.executable, "-m", "goldenhour", "scenario", copy, "--json"]
    elsewhere = subprocess.run(command, env={**os.environ, "PYTHONHASHSEED": "7"}, capture_output=True, check=True)
    assert elsewhere.stdout.decode() == cli("scenario", "coach-crash", "--json").stdout


def test_copying_never_overwrites(cli, tmp_path):
    (tmp_path / "iquique.toml").write_text("mine")
    assert cli("scenario", "iquique", "--copy-to", tmp_path).exit_code == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_failure_exits_with_1_and_users_text_stays_text(cli, tmp_path):
    call = f'[[call]]\nid = "[bold]x"\nwhere = {km(7)}\nseverity = 2\nnote = "\\u001b[2J"\n'
    result = cli("scenario", write_scenario(tmp_path, UNIT_A + call + "[expect]\nby_minute = 5"))
    assert result.exit_code == 1
    assert "FAIL  everyone is admitted by minute 5 (the last, [bold]x, came to WH" in result.stdout
    assert "\x1b" not in result.stdout


@pytest.mark.parametrize("command", [["scenario"], ["demo", "--scenario"]])
def test_a_bad_file_exits_with_2(cli, tmp_path, command):
    result = cli(*command, write_scenario(tmp_path, "[[calls]]"), "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "unknown key 'calls'" in result.stderr
    assert "The examples are" in cli(*command, "nonesuch").stderr
