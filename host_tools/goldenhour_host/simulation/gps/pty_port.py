"""A pseudo-terminal that behaves like a USB receiver's port."""

import os
import select
import termios
import threading
import tty
from contextlib import suppress
from pathlib import Path

from goldenhour.errors import InputError


class PtyPort:
    """Plugged in from the start, at the symbolic link `link`. Safe to use from several threads."""

    def __init__(self, link: Path) -> None:
        self.link = link
        self.name = str(link)
        self._master: int | None = None
        self._device = ""
        self._may_hold_unread = False
        self._lock = threading.RLock()
        _check_replaceable(link)
        self.plug()

    @property
    def has_reader(self) -> bool:
        with self._lock:
            if self._master is None:
                return False
            poll = select.poll()
            poll.register(self._master, select.POLLHUP)
            return not poll.poll(0)

    def write(self, data: bytes) -> None:
        """Never blocks. As on a wire, what nobody is there to read is gone."""
        with self._lock:
            if self._master is None:
                return
            if not self.has_reader:
                self._discard_unread()
                return
            # gpsd sends probes, and would block if they were never taken.
            with suppress(OSError):
                os.read(self._master, 65536)
            if _write_some(self._master, data) < len(data):
                self._discard_unread()
                _write_some(self._master, data)
            self._may_hold_unread = True

    def plug(self) -> None:
        with self._lock:
            if self._master is not None:
                return
            master, slave = os.openpty()
            tty.setraw(slave)
            self._device = os.ttyname(slave)
            os.close(slave)
            os.set_blocking(master, False)
            try:
                self.link.unlink(missing_ok=True)
                self.link.symlink_to(self._device)
            except OSError as error:
                os.close(master)
                raise InputError(f"{self.link}: cannot make the link: {error.strerror}") from error
            self._master = master

    def unplug(self) -> None:
        """The reader gets an error and the link disappears."""
        with self._lock:
            if self._master is None:
                return
            with suppress(OSError):
                if str(self.link.readlink()) == self._device:
                    self.link.unlink()
            os.close(self._master)
            self._master = None

    def close(self) -> None:
        self.unplug()

    def _discard_unread(self) -> None:
        if self._may_hold_unread:
            self._may_hold_unread = False
            with suppress(OSError, termios.error):
                slave = os.open(self._device, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
                try:
                    termios.tcflush(slave, termios.TCIFLUSH)
                finally:
                    os.close(slave)


def _write_some(master: int, data: bytes) -> int:
    try:
        return os.write(master, data)
    except OSError:
        return 0


def _check_replaceable(link: Path) -> None:
    """A link left by a killed simulator may go; a user's file, or udev's link to a real receiver, may not."""
    if os.path.lexists(link) and not (
        link.is_symlink() and str(link.readlink()).startswith(("/dev/pts/", "/dev/ttys"))
    ):
        raise InputError(f"{link} exists and is not a link to a pseudo-terminal; choose another path")
