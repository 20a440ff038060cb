"""The SD card: room on the disk, and the database."""

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from sqlite_utils import Database

from goldenhour.journal.database import APPLICATION_IDS, first_fault, is_damage
from goldenhour.journal.migrations import migrations
from goldenhour.vehicle.config import GatewayConfig
from goldenhour.vehicle.doctor.findings import Finding

LEAST_FREE_MB = 16
"""Below this the gateway stops keeping its track."""
_MAKE_ROOM = "Make room, for example with `sudo journalctl --vacuum-size=20M`, or fit a larger card."
_AS_ITS_USER = "Run this as the gateway's user, or give that user the file and its folder with chown."
_RENAME = "Point `database` in the settings at this unit's own file, or at a new one."
_DAMAGED = "Restart the gateway: it keeps the file aside and begins a new one. If it happens again, change the card."


def check_disk(config: GatewayConfig, gateway_writes: bool) -> Finding:
    folder = next(parent for parent in config.database.absolute().parents if os.access(parent, os.F_OK))
    if not folder.is_dir():
        return Finding("disk", "failed", f"{folder} is not a folder.", "Correct `database` in the settings.")
    if os.statvfs(folder).f_flag & os.ST_RDONLY:
        mend = "A failing card is mounted read-only: look at `dmesg`, and change the card."
        return Finding("disk", "failed", f"{folder} is on a read-only file system.", mend)
    if not (gateway_writes or os.access(folder, os.W_OK | os.X_OK)):
        return Finding("disk", "failed", f"This user cannot write in {folder}.", _AS_ITS_USER)
    free_mb = shutil.disk_usage(folder).free / 2**20
    free = f"{free_mb:,.0f} MB are free in {folder}"
    if free_mb < LEAST_FREE_MB:
        return Finding("disk", "failed", f"Only {free}.", _MAKE_ROOM)
    if free_mb < config.storage.max_mb:
        return Finding("disk", "warning", f"{free}, less than storage.max_mb.", _MAKE_ROOM)
    return Finding("disk", "ok", f"{free}.")


def check_database(config: GatewayConfig, gateway_writes: bool) -> Finding:
    path = config.database
    try:
        size = path.stat().st_size
        if not os.access(path, os.R_OK if gateway_writes else os.R_OK | os.W_OK):
            raise PermissionError
        return _inspect(path, config.unit) if size else _not_begun(path)
    except (FileNotFoundError, NotADirectoryError):
        return _not_begun(path)
    except PermissionError:
        if gateway_writes:
            return Finding("database", "ok", f"The running gateway uses {path}, which this user may not read.")
        return Finding("database", "failed", f"This user cannot open {path}.", _AS_ITS_USER)
    except (OSError, sqlite3.Error) as error:
        if isinstance(error, sqlite3.Error) and is_damage(error):
            return Finding("database", "failed", f"{path} is damaged: {error}.", _DAMAGED)
        return Finding("database", "failed", f"{path} cannot be read: {error}.", _RENAME)


def _not_begun(path: Path) -> Finding:
    return Finding("database", "ok", f"{path} will be made at the gateway's first start.")


def _inspect(path: Path, unit: str) -> Finding:
    path = path.resolve()
    # Where there is no write-ahead log, even a read-only connection would make one and leave it behind.
    mode = "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"
    with closing(Database(sqlite3.connect(f"{path.as_uri()}?{mode}", uri=True), execute_plugins=False)) as db:
        if db.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_IDS["gateway"]:
            return Finding("database", "failed", f"{path} is not a gateway's database.", _RENAME)
        if fault := first_fault(db):
            return Finding("database", "failed", f"{path} is damaged: {fault}.", _DAMAGED)
        known = {migration.name for migration in migrations.pending(Database(memory=True))}
        if any(migration.name not in known for migration in migrations.applied(db)):
            return Finding("database", "failed", f"{path} is from a newer goldenhour.", "Upgrade this one.")
        (owner,) = db.execute("SELECT max(json_extract(value, '$')) FROM meta WHERE key = 'unit'").fetchone()
        if owner not in (None, unit):
            return Finding("database", "failed", f"{path} belongs to unit {owner}, not to {unit}.", _RENAME)
    if kept := [other.name for other in path.parent.iterdir() if other.name.startswith(f"{path.name}.damaged-")]:
        detail = f"{path} is sound, but an earlier one was damaged and is kept as {min(kept)}."
        return Finding("database", "warning", detail, "Move that file away. If it happens again, change the card.")
    return Finding("database", "ok", f"{path} is sound.")
