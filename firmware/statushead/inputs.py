"""Keys and the ignition line, debounced by counting scans."""

from machine import Pin

SCAN_MS = 10
EMERGENCY = 0
_KEY_SCANS = 3
_LONG_PRESS_SCANS = 120


class Contact:
    """A switch to ground. It has changed once `scans` readings in a row say so."""

    def __init__(self, pin: Pin, scans: int) -> None:
        self._pin = pin
        self._scans = scans
        self._differing = 0
        self.closed = not pin.value()

    def scan(self) -> bool:
        """Whether it has just changed."""
        closed = not self._pin.value()
        self._differing = 0 if closed == self.closed else self._differing + 1
        if self._differing < self._scans:
            return False
        self.closed = closed
        self._differing = 0
        return True


class Keypad:
    """A key that is down at start counts only after a release, so neither a stuck key nor a reset repeats it."""

    def __init__(self, pins: dict[int, Pin]) -> None:
        self._contacts = [(key, Contact(pin, _KEY_SCANS)) for key, pin in pins.items()]
        self._emergency_in = 0

    def holding_emergency(self) -> bool:
        return self._emergency_in > 0

    def scan(self) -> list[int]:
        """The keys that have just been pressed."""
        pressed = []
        for key, contact in self._contacts:
            if not contact.scan():
                continue
            if key == EMERGENCY:
                self._emergency_in = _LONG_PRESS_SCANS if contact.closed else 0
            elif contact.closed:
                pressed.append(key)
        if self._emergency_in:
            self._emergency_in -= 1
            if not self._emergency_in:
                pressed.append(EMERGENCY)
        return pressed
