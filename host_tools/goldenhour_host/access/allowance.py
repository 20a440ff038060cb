"""A limit on how often each of many senders may be heard."""

import threading
import time
from collections.abc import Callable

_MOST_SENDERS = 10_000


class Allowance:
    """Each sender has `burst` in hand, refilled at `a_second`. Safe to share between threads."""

    def __init__(self, a_second: float, burst: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._a_second, self._burst, self._clock = a_second, burst, clock
        self._lock = threading.Lock()
        self._paid_until: dict[str, float] = {}

    def admits(self, sender: str) -> bool:
        with self._lock:
            now = self._clock()
            if len(self._paid_until) > _MOST_SENDERS:
                self._paid_until = {name: until for name, until in self._paid_until.items() if until > now}
            until = max(now, self._paid_until.get(sender, now)) + 1 / self._a_second
            if until - now > self._burst / self._a_second:
                return False
            self._paid_until[sender] = until
            return True
