"""Presses that the gateway has not stored yet. They are kept in flash, so a reset or a power cut loses none."""

import binascii
import json
import logging
import os

from statushead.inputs import EMERGENCY

_MOST = 32
_VERSION = 1


class Presses:
    def __init__(self, path: str) -> None:
        self._path = path
        # With this, a press's number names it for ever, and no counter has to outlive a restart.
        self._boot = binascii.hexlify(os.urandom(8)).decode()
        self._number = 0
        self.waiting = _load(path)
        """(boot, number, key), oldest first."""

    def add(self, key: int) -> bool:
        """False if too many wait. There is always room for one emergency."""
        if len(self.waiting) >= _MOST + (key == EMERGENCY):
            return False
        self._number += 1
        self.waiting.append((self._boot, self._number, key))
        self._save()
        return True

    def settle(self, boot: str, number: int) -> bool:
        """Forgets the oldest press, if it is the one named."""
        if not self.waiting or self.waiting[0][:2] != (boot, number):
            return False
        self.waiting.pop(0)
        self._save()
        return True

    def _save(self) -> None:
        try:
            with open(self._path + ".new", "w") as file:
                file.write(json.dumps({"version": _VERSION, "waiting": self.waiting}))
            os.rename(self._path + ".new", self._path)
        except OSError as error:
            logging.warning("presses cannot be kept in flash: %r", error)


def _load(path: str) -> list[tuple[str, int, int]]:
    try:
        with open(path) as file:
            kept = json.loads(file.read())["waiting"]
        # One press that the gateway will never accept would hold up all those behind it.
        return [(boot, number, key) for boot, number, key in kept if _is_press(boot, number, key)]
    except OSError:
        return []
    except (ValueError, TypeError, KeyError):
        logging.warning("%s is damaged", path)
        return []


def _is_press(boot: str, number: int, key: int) -> bool:
    named = type(boot) is str and len(boot) == 16 and not boot.strip("0123456789abcdef")
    return named and type(number) is int and 0 <= number < 1 << 30 and type(key) is int and 0 <= key <= 8
