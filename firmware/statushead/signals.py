"""The buzzer's sounds, which a crew can tell apart without looking."""

import asyncio

from machine import PWM

# Notes of (hertz, milliseconds).
STORED = ((2700, 80),)
REFUSED = ((400, 250), (300, 400))
ORDER = ((2000, 150), (2400, 150), (3000, 300))
LOST = ((1500, 150), (1000, 150), (700, 300))

_GAP_MS = 30
_HALF_DUTY = 32768


class Buzzer:
    def __init__(self, pwm: PWM) -> None:
        self._pwm = pwm
        self._pwm.duty_u16(0)
        self._due: list[tuple[tuple[int, int], ...]] = []

    def play(self, sound: tuple[tuple[int, int], ...]) -> None:
        if sound not in self._due:
            self._due.append(sound)

    async def run(self) -> None:
        while True:
            for hertz, length_ms in self._due.pop(0) if self._due else ():
                self._pwm.freq(hertz)
                self._pwm.duty_u16(_HALF_DUTY)
                await asyncio.sleep_ms(length_ms)
                self._pwm.duty_u16(0)
                await asyncio.sleep_ms(_GAP_MS)
            await asyncio.sleep_ms(_GAP_MS)
