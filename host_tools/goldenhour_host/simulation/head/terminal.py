"""The simulated head in a terminal: its pixels as characters, and the keyboard for its keys."""

import contextlib
import os
import select
import sys
import termios
import tty
from collections.abc import Iterator

from rich.console import Console, Group
from rich.live import Live
from rich.panel import Panel
from rich.text import Text

from goldenhour_host.simulation.head.device import HEIGHT, WIDTH, SimulatedHead

_HELP = """\
1 free  2 at station  3 en route  4 on scene  5 call me
6 out of service  7 patient aboard  8 at hospital  0 emergency
i ignition  u unplug or plug in  q quit"""
_BRAILLE_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))
_ROWS_AROUND_DISPLAY = 7
_REFRESH_S = 0.1
_END_OF_INPUT = ("", "q", "\x04")


def picture(frame: bytes, large: bool) -> str:
    """128 × 32 half blocks, or 64 × 16 braille patterns for a small terminal."""

    def lit(x: int, y: int) -> int:
        return frame[y // 8 * WIDTH + x] >> y % 8 & 1

    def block(x: int, y: int) -> str:
        return " ▀▄█"[lit(x, y) + 2 * lit(x, y + 1)]

    def braille(x: int, y: int) -> str:
        return chr(0x2800 + sum(lit(x + right, y + down) << bit for bit, (right, down) in enumerate(_BRAILLE_DOTS)))

    cell, across, down = (block, 1, 2) if large else (braille, 2, 4)
    return "\n".join("".join(cell(x, y) for x in range(0, WIDTH, across)) for y in range(0, HEIGHT, down))


def operate(head: SimulatedHead) -> None:
    """Until the tester quits."""
    console = Console()
    with (
        _single_keys(),
        Live(
            console=console, screen=True, refresh_per_second=1 / _REFRESH_S, get_renderable=lambda: _view(head, console)
        ),
    ):
        heard = 0
        while True:
            if len(head.tones) > heard:
                heard = len(head.tones)
                console.bell()
            if select.select([sys.stdin], [], [], _REFRESH_S)[0]:
                typed = os.read(sys.stdin.fileno(), 1).decode("latin-1").lower()
                if typed in _END_OF_INPUT:
                    return
                _obey(head, typed)


def _obey(head: SimulatedHead, typed: str) -> None:
    running = head.running()
    if typed == "u":
        head.unplug()
        if not running:
            head.plug_in()
    elif running and typed == "i":
        head.switch_ignition(not head.ignition)
    elif running and typed in "012345678":
        head.press(int(typed))


def _view(head: SimulatedHead, console: Console) -> Group:
    large = console.width >= WIDTH + 2 and console.height >= HEIGHT // 2 + _ROWS_AROUND_DISPLAY
    display = Text(picture(head.frame, large), style="bright_cyan on black", no_wrap=True)
    state = Text.assemble(
        "lamp ",
        ("●", "bright_red") if head.lamp else "○",
        f"  ignition {'on' if head.ignition else 'off'}",
        f"  last tone {head.tones[-1]} Hz" if head.tones else "",
        "" if head.running() else ("  UNPLUGGED", "bold"),
    )
    return Group(Panel(display, title=Text(str(head.link)), expand=False, padding=0), state, Text(_HELP, style="dim"))


@contextlib.contextmanager
def _single_keys() -> Iterator[None]:
    before = termios.tcgetattr(sys.stdin)
    tty.setcbreak(sys.stdin)
    try:
        yield
    finally:
        termios.tcsetattr(sys.stdin, termios.TCSADRAIN, before)
