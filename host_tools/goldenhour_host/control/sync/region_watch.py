"""Notices that the region's file or folder has changed, and reads it again."""

import logging
import threading
from pathlib import Path

from goldenhour.errors import InputError
from goldenhour.region.load import load_region, whole_region
from goldenhour.sentences.template import phrase
from goldenhour_host.routing.choice import host_travel

log = logging.getLogger(__name__)

_LOOK_EVERY_S = 1.0


class RegionWatch:
    """It reads in a thread of its own, since control must be heard while a country's roads are loaded."""

    def __init__(self, path: Path | None) -> None:
        self._path = whole_region(path) if path else None
        # Before the first reading, so that no change falls between the two.
        self._read = self._stamps()
        self.region = load_region(path)
        """The last sound one in this machine's files."""
        self.problem: str | None = None
        self._stopped = threading.Event()

    def start(self) -> None:
        threading.Thread(target=self._watch, name="region", daemon=True).start()

    def stop(self) -> None:
        self._stopped.set()

    def _watch(self) -> None:
        """Reads the files once they have stood still from one look to the next."""
        seen = self._read
        while not self._stopped.wait(_LOOK_EVERY_S):
            before, seen = seen, self._stamps()
            if seen == before != self._read:
                self._read = seen
                try:
                    self._read_again()
                except Exception as error:
                    self.problem = phrase("The changed region is not in use: {error}", error=error)
                    log.warning("%s", self.problem, exc_info=not isinstance(error, InputError))

    def _read_again(self) -> None:
        region = load_region(self._path)
        if region.id != self.region.id:
            raise InputError(f"its id is now {region.id}, and vehicles' credentials are for {self.region.id}")
        host_travel(region).load()
        self.region, self.problem = region, None
        log.info("The region has changed, and is read again.")

    def _stamps(self) -> list[tuple[str, int, int]]:
        if self._path is None:
            return []
        try:
            paths = [self._path] if self._path.is_file() else sorted(filter(_is_a_list, self._path.iterdir()))
            return [(path.name, (stat := path.stat()).st_mtime_ns, stat.st_size) for path in paths]
        except OSError:
            return []


def _is_a_list(path: Path) -> bool:
    """Control's own files may lie in the same folder."""
    return path.suffix.casefold() in (".toml", ".csv", ".xlsx", ".ods", ".geojson", ".kml")
