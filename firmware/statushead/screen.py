"""The SSD1306 display. The keys go on working if it fails, and it is taken up again when it answers."""

import time

from machine import I2C
from ssd1306 import SSD1306_I2C

from statushead import font

_WIDTH, _HEIGHT, _CELL = 128, 64, 8
_RETRY_MS = 1000


class Screen:
    def __init__(self, bus: I2C) -> None:
        self.fault = ""
        self._bus = bus
        self._display: SSD1306_I2C | None = None
        self._drawn: dict[int, str] = {}
        self._tried_at = time.ticks_ms()

    def draw(self, rows: list[str]) -> None:
        changed = [(index, row) for index, row in enumerate(rows) if self._drawn.get(index) != row]
        # Writing now and then even with nothing new is how a loose wire is noticed.
        if (self.fault or not changed) and time.ticks_diff(time.ticks_ms(), self._tried_at) < _RETRY_MS:
            return
        self._tried_at = time.ticks_ms()
        try:
            display = self._display = self._display or SSD1306_I2C(_WIDTH, _HEIGHT, self._bus)
            for index, row in changed:
                _draw_row(display, index, row)
                self._drawn[index] = row
            display.show()
            self.fault = ""
        except OSError:
            self._display = None
            self._drawn = {}
            self.fault = "the status head's display does not answer: check its wires"


def _draw_row(display: SSD1306_I2C, index: int, row: str) -> None:
    """The top row is dark on light."""
    paper = 1 if index == 0 else 0
    display.fill_rect(0, index * _CELL, _WIDTH, _CELL, paper)
    for column, letter in enumerate(row):
        font.draw(display, letter, column * _CELL, index * _CELL, 1 - paper)
