"""The running firmware, with a pseudo-terminal for its USB port and a socket for its pins."""

import contextlib
import json
import os
import socket
import subprocess
import tempfile
import threading
import tty
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, Self

from goldenhour.errors import InputError
from goldenhour_host.simulation.head.flash import CHECKOUT_FIRMWARE, flash, input_pins, interpreter

WIDTH, HEIGHT = 128, 64
_TAP_SCANS = 6
_HOLD_SCANS = 140
_PLAY_LIMIT_S = 60


class SimulatedHead:
    """A context manager. While it is open, a gateway finds the head at `link`."""

    def __init__(self, link: Path, firmware: Path = CHECKOUT_FIRMWARE) -> None:
        self.link = link
        self.frame = bytes(WIDTH * HEIGHT // 8)
        """As the display got it: a byte is eight pixels of a column, the lowest bit on top."""
        self.tones: list[int] = []
        self.lamp = False
        self.ignition = True
        self.watchdog_feeds = 0
        self.resets = 0
        self._firmware = firmware
        self._played = threading.Event()
        self._power = contextlib.ExitStack()

    def __enter__(self) -> Self:
        with contextlib.ExitStack() as undo:
            self.flash_folder = Path(undo.enter_context(tempfile.TemporaryDirectory(prefix="goldenhour-head-")))
            flash(self._firmware, self.flash_folder)
            self._key_pins, self._ignition_pin = input_pins(self._firmware)
            undo.callback(self.unplug)
            self.plug_in()
            self._undo = undo.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._undo.close()

    def plug_in(self) -> None:
        """Power on, under a new device name. The flash is as it was left."""
        usb = self._open_usb()
        self._wire, pins = socket.socketpair()
        self._power.enter_context(self._wire)
        low_pins = [str(self._ignition_pin)] if self.ignition else []
        with pins:
            self._process = subprocess.Popen(
                [*interpreter(), "boot.py", str(pins.fileno()), *low_pins],
                cwd=self.flash_folder,
                stdin=usb,
                stdout=usb,
                pass_fds=[pins.fileno()],
                start_new_session=True,
            )
        listener = threading.Thread(target=self._listen, name="simulated head", daemon=True)
        listener.start()
        self._power.callback(listener.join)
        self._power.callback(self._process.wait)
        self._power.callback(self._process.kill)

    def unplug(self) -> None:
        """Cut the power and the serial line at once."""
        self._power.close()
        self.frame, self.lamp = bytes(len(self.frame)), False

    def running(self) -> bool:
        return self._process.poll() is None

    def press(self, key: int) -> None:
        """Press and release; key 0 is held for long enough. Returns once the firmware has seen it all."""
        self.play(key, [0] * (_HOLD_SCANS if key == 0 else _TAP_SCANS) + [1] * _TAP_SCANS)

    def play(self, key: int, levels: Sequence[int]) -> None:
        """Give the key's pin these levels, one a scan: 0 is down. The last one stays."""
        self._play(self._key_pins[key], levels)

    def switch_ignition(self, on: bool) -> None:
        self.ignition = on
        self._play(self._ignition_pin, [0 if on else 1])

    def set_broken(self, part: Literal["display", "pins"], broken: bool) -> None:
        self._command("broken", part, broken)

    def _play(self, pin: int, levels: Sequence[int]) -> None:
        self._played.clear()
        self._command("levels", pin, list(levels))
        if not self._played.wait(_PLAY_LIMIT_S):
            raise TimeoutError("the firmware has stopped reading its pins")

    def _command(self, *command: object) -> None:
        self._wire.sendall(json.dumps(command).encode() + b"\n")

    def _open_usb(self) -> int:
        if self.link.exists() and not (self.link.is_symlink() and self.link.resolve().parent == Path("/dev/pts")):
            raise InputError(f"{self.link} exists already: give another path for the link")
        ours, theirs = os.openpty()
        # Their end stays open here too, or ours would fail whenever no gateway has it open.
        self._power.callback(os.close, theirs)
        self._power.callback(os.close, ours)
        tty.setraw(theirs)
        try:
            self.link.unlink(missing_ok=True)
            self.link.symlink_to(os.ttyname(theirs))
        except OSError as error:
            raise InputError(f"{self.link} cannot be made: {error.strerror}") from error
        self._power.callback(self.link.unlink, missing_ok=True)
        return ours

    def _listen(self) -> None:
        with contextlib.suppress(ConnectionError, ValueError), self._wire.makefile("rb") as events:
            for line in events:
                match json.loads(line):
                    case ["frame", pixels]:
                        self.frame = bytes.fromhex(pixels)
                    case ["tone", hertz]:
                        self.tones.append(hertz)
                    case ["lamp", lit]:
                        self.lamp = lit
                    case ["fed", _]:
                        self.watchdog_feeds += 1
                    case ["reset", _]:
                        self.resets += 1
                    case ["played", _]:
                        self._played.set()
