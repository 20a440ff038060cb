"""Finds checksummed NMEA 0183 sentences in a stream that may hold anything."""

import re
from functools import reduce
from operator import xor

# The standard allows 82; high-precision and proprietary sentences run to a few hundred.
MAX_SENTENCE_BYTES = 512

# Line ends play no part: receivers omit them, double them, and put binary messages in their place.
_SENTENCE = re.compile(rb"\$([A-Z][A-Z0-9]{2,9},[^$*\x00-\x1f\x7f-\xff]*)(?:\*([0-9A-Fa-f]{2}))?")
_MAX_BODY_BYTES = MAX_SENTENCE_BYTES - len("$*00")
_UNFINISHED = re.compile(rb"\$[^$*\x00-\x1f\x7f-\xff]*(?:\*[0-9A-Fa-f]?)?")


class Framer:
    def __init__(self) -> None:
        self.sentences = 0
        self.rejected = 0
        """Sentences that were cut short, were too long or failed their checksum."""
        self.unfinished = b""

    def feed(self, data: bytes) -> list[str]:
        """The sound sentences that `data` completes, without `$` and checksum."""
        data = self.unfinished + data
        end = data.rfind(b"$", -(MAX_SENTENCE_BYTES - 1))
        if end < 0 or not _UNFINISHED.fullmatch(data, end):
            end = len(data)
        self.unfinished = data[end:]
        found = _SENTENCE.findall(data, 0, end)
        sound = [
            body.decode("ascii")
            for body, check in found
            if check and len(body) <= _MAX_BODY_BYTES and reduce(xor, body) == int(check, 16)
        ]
        self.sentences += len(sound)
        self.rejected += len(found) - len(sound)
        return sound

    def end(self) -> None:
        """The stream has stopped, so an unfinished sentence will stay that way."""
        self.feed(b"\n")
