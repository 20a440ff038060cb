"""What the Pico runs at power-on."""

import logging
import os
import sys

import machine

# firmware/flash leaves this file and resets the board: once armed, the watchdog could not be stopped for flashing.
_FLASHING = "flashing"


def main() -> None:
    if _FLASHING in os.listdir():
        os.remove(_FLASHING)
        return
    # Imported late, so that a half-copied package cannot stand in the way of flashing again.
    from statushead.start import start

    try:
        start(sys.stdin.buffer, sys.stdout.buffer)
    except Exception as error:
        logging.error("restarting after %r", error)
        machine.reset()


main()
