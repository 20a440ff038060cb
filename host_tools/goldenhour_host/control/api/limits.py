"""How often and how much one caller may ask. Far above any desk's needs; it stops a program that has run away."""

import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from starlette.exceptions import HTTPException

REQUESTS_A_SECOND = 100
BURST = 1000
STREAMS = 20
_MOST_CALLERS = 10_000


class Limits:
    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._lock = threading.Lock()
        self._paid_until: dict[str, float] = {}
        self._streams: Counter[str] = Counter()

    def count_request(self, caller: str) -> None:
        with self._lock:
            now = self._clock()
            if len(self._paid_until) > _MOST_CALLERS:
                self._paid_until = {name: until for name, until in self._paid_until.items() if until > now}
            until = max(now, self._paid_until.get(caller, now)) + 1 / REQUESTS_A_SECOND
            if until - now > BURST / REQUESTS_A_SECOND:
                sentence = f"Too many requests: the limit is {REQUESTS_A_SECOND} a second."
                raise HTTPException(429, sentence, {"retry-after": "1"})
            self._paid_until[caller] = until

    @contextmanager
    def stream(self, caller: str) -> Iterator[None]:
        with self._lock:
            if self._streams[caller] >= STREAMS:
                raise HTTPException(429, f"One login may follow {STREAMS} live streams at most.", {"retry-after": "5"})
            self._streams[caller] += 1
        try:
            yield
        finally:
            with self._lock:
                self._streams -= Counter([caller])
