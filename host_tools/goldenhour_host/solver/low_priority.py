"""Starting a process that computes beside control, and gives way to it."""

import os
import subprocess
import sys


def start_low_priority(module: str, niceness: int) -> subprocess.Popen[bytes]:
    """Runs `module`, with pipes to its input and output.

    A process group of its own keeps Ctrl-C from it. A session would too, but Linux shares the processor evenly between
    sessions, whatever their niceness.
    """
    command = [sys.executable, "-P", "-m", module]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, process_group=0)
    os.setpriority(os.PRIO_PROCESS, process.pid, os.getpriority(os.PRIO_PROCESS, 0) + niceness)
    return process
