"""Reads a receiver's log from a file or a pipe, a piece at a time."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from pathlib import Path

from goldenhour.errors import InputError

_PIECE_BYTES = 65536
_MEMORY_DEVICES = 1  # Linux's major number for /dev/null and its kin


def is_recording(source: str) -> bool:
    """False for what can only be a live receiver: a serial device, a glob, PATH@BAUD or a URL."""
    with suppress(OSError, ValueError):
        found = Path(source).stat()
        return not stat.S_ISCHR(found.st_mode) or os.major(found.st_rdev) == _MEMORY_DEVICES
    return not any(sign in source for sign in ("://", "@", "*", "?", "["))


def read_recording(path: Path) -> Iterator[bytes]:
    """`-` is standard input."""
    try:
        with nullcontext(sys.stdin.buffer) if str(path) == "-" else path.open("rb") as file:
            wide = False
            while piece := file.read1(_PIECE_BYTES):  # type: ignore[union-attr]
                # PowerShell and Notepad save UTF-16, in which ASCII is every other byte.
                wide = wide or b"$\0G\0" in piece or piece.startswith((b"\xff\xfe$\0", b"\xfe\xff\0$"))
                yield piece.replace(b"\0", b"") if wide else piece
    except FileNotFoundError:
        raise InputError(f"{path}: no such file or port") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error


def no_nmea(path: Path) -> InputError:
    return InputError(
        f"{path}: holds no NMEA sentences. If it came from a receiver, the baud rate was wrong "
        "or the receiver is set to a binary protocol"
    )
