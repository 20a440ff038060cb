"""Runs a `goldenhour` command on a bench: it ends when its parent does, and its system clock can be stepped.

Each line on standard input is the number of seconds by which `time.time()` is wrong from then on.
"""

import os
import sys
import threading
import time


def main() -> None:
    true_time, offset_s = time.time, float(sys.argv[1])
    time.time = lambda: true_time() + offset_s

    def follow_parent() -> None:
        nonlocal offset_s
        # Not sys.stdin: a daemon thread that holds its lock would abort the interpreter's exit.
        while line := os.read(0, 4096):
            offset_s = float(line.split()[-1])
        os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
    from goldenhour.cli.main import main as command

    command(sys.argv[2:], prog_name="goldenhour")


if __name__ == "__main__":
    main()
