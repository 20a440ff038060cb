import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from goldenhour.journal.database import claim, open_database
from goldenhour.journal.facts import Cancelled
from goldenhour.journal.journal import CONTROL, Journal


@pytest.fixture
def journal(tmp_path, monkeypatch):
    """Control's, with three events that are still in its write-ahead log."""
    monkeypatch.chdir(tmp_path)
    Path("control.toml").write_text("")
    with closing(open_database(tmp_path / "control.db", "control")) as db:
        journal = Journal(db, CONTROL)
        for _ in range(3):
            journal.record(Cancelled("C-1"), 1e9)
        yield journal


def events(path):
    with closing(sqlite3.connect(path)) as db:
        return db.execute("SELECT count(*) FROM events").fetchone()[0]


def test_a_backup_in_the_middle_of_a_write_holds_what_was_committed(cli, journal):
    Path("backups").mkdir()
    with claim(Path("control.db")), journal.transaction():
        journal.record(Cancelled("C-2"), 1e9)
        made = json.loads(cli("backup", "backups", "--json").stdout)
    [file] = Path("backups").iterdir()
    assert (made["file"], made["events"], events(file), file.stat().st_mode & 0o777) == (str(file), 3, 3, 0o600)


def test_a_backup_replaces_no_file(cli, journal):
    assert cli("backup", "control.db").exit_code == 2
    assert events("control.db") == 3


def test_restoring_after_a_crash_keeps_the_old_database_with_its_last_commits(cli, journal):
    cli("backup", "monday.db")
    journal.record(Cancelled("C-2"), 1e9)
    Path("crashed").mkdir()
    for name in ("control.toml", "control.db", "control.db-wal"):
        shutil.copy(name, "crashed")
    restored = json.loads(cli("restore", "monday.db", "--config", "crashed/control.toml", "--json").stdout)
    assert (events("crashed/control.db"), events(restored["kept"])) == (3, 4)


def test_a_running_control_is_not_restored_over(cli, journal):
    cli("backup", "monday.db")
    journal.record(Cancelled("C-2"), 1e9)
    with claim(Path("control.db")):
        result = cli("restore", "monday.db")
    assert (result.exit_code, "Stop control" in result.stderr, events("control.db")) == (2, True, 4)


def overwrite_a_page(path):
    data = path.read_bytes()
    path.write_bytes(data[:-4096] + b"\xff" * 4096)


def from_a_newer_release(path):
    with closing(sqlite3.connect(path)) as db, db:
        db.execute("INSERT INTO _sqlite_migrations (migration_set, name, applied_at) VALUES ('journal', 'm999', '')")


@pytest.mark.parametrize(
    "spoil",
    [
        overwrite_a_page,
        from_a_newer_release,
        lambda path: path.write_bytes(path.read_bytes()[:20_000]),
        lambda path: path.write_text("severity\n3\n"),
        lambda path: path.write_text(""),
        Path.unlink,
    ],
)
def test_a_bad_backup_changes_nothing(cli, journal, spoil):
    cli("backup", "monday.db")
    spoil(Path("monday.db"))
    before = set(Path().iterdir())
    result = cli("restore", "monday.db")
    assert (result.exit_code, result.stderr[:17]) == (2, "Error: monday.db:")
    assert (events("control.db"), set(Path().iterdir())) == (3, before)
