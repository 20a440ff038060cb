"""The firmware's parser and layout under MicroPython, against damaged and senseless frames."""

import json
import random

import msgspec

from goldenhour.vehicle.head.display import CYRILLIC, HeadDisplay, show_frame
from goldenhour.vehicle.head.frames import MAX_FRAME_BYTES, Stored, encode
from tests.support.status_head import framed, micropython, needs_micropython

pytestmark = needs_micropython

SHOW = show_frame(1, HeadDisplay("A1", 3, 4, "Sev 3", "Пловдив", 1.2, 359.7, 100, True, 3, "trip"), None)
MARKER = encode(Stored(7, "marker", ""))
ODD_VALUES = [None, True, -1, 0, 9, 2**30 - 1, 2**70, 1.5, "", " ", "\0\n", "я" * 90, "😀", [], {}, [[1]]]

# For each input: how many frames came out of it. Every "show" is laid out and drawn, as the head would.
FEED = """
import binascii, framebuf
from statushead import font, layout
from statushead.frames import FrameReader
reader = FrameReader()
canvas = framebuf.FrameBuffer(bytearray(8), 8, 8, framebuf.MONO_VLSB)
for item in given:
    frames = [frame for frame in map(reader.feed, binascii.unhexlify(item)) if frame]
    found.append(len(frames))
    for frame in frames:
        if frame["kind"] == "show":
            rows = layout.rows(frame, False, 0, "", "")
            assert len(rows) == 8 and max(map(len, rows)) <= 16, rows
            for letter in rows[2]:
                font.draw(canvas, letter, 0, 0, 1)
"""


def frames_in(inputs):
    return micropython(FEED, [data.hex() for data in inputs])


def mutated(data, chance):
    at = chance.randrange(len(data))
    return chance.choice(
        [
            data[:at],
            data[:at] + data[at + 1 :],
            data[:at] + bytes([data[at] ^ 1 << chance.randrange(8)]) + data[at + 1 :],
            data[:at] + chance.randbytes(chance.randint(1, 900)) + data[at:-1],
        ]
    )


def test_no_damaged_frame_is_accepted_and_the_next_always_is():
    chance = random.Random(1)
    line = encode(SHOW).strip()
    assert frames_in([mutated(line, chance) + MARKER for _ in range(1000)]) == [1] * 1000


def test_any_body_with_a_good_checksum_leaves_the_head_running():
    chance = random.Random(2)
    show = msgspec.to_builtins(SHOW)
    bodies = [mutated(json.dumps(show).encode(), chance) for _ in range(1000)]
    bodies += [show | {field: value} for field in show for value in ODD_VALUES]
    bodies += [*ODD_VALUES, b"[" * 700, b'{"kind":' * 90, b"\xff\xfe", b"]]", b'{"kind"}', b"{[]:1}"]
    assert set(frames_in([framed(body) + MARKER for body in bodies])) == {1, 2}


def test_unknown_fields_and_kinds_from_a_newer_gateway_do_no_harm():
    show = msgspec.to_builtins(SHOW)
    assert frames_in([framed(show | {"colour": "red"}), framed(show | {"kind": "dim"})]) == [1, 0]


def test_the_longest_frame_fits_and_a_longer_one_is_dropped():
    text, huge = CYRILLIC * 9, -1e30
    longest = show_frame(2**30 - 1, HeadDisplay(text, 1, None, text, text, huge, huge, huge, False, 10**9, "x"), 1e9)
    too_long = msgspec.to_builtins(SHOW) | {"title": "x" * MAX_FRAME_BYTES}
    assert frames_in([encode(longest), framed(too_long), MARKER]) == [1, 0, 1]
