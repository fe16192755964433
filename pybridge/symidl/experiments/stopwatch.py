"""Run a command under limits and report what it used: a small `time` and `timeout` in one.

Usage: python -I -S stopwatch.py REPORT SECONDS MEGABYTES COMMAND...      (0 MB: no limit)

Linux counts a parent's memory at the fork towards its child's peak, so commands start from this
bare interpreter and not from the runner. The command is killed when our standard input closes,
which is how the runner, even a killed one, leaves no solver behind.
"""

import _thread
import os
import resource
import select
import sys
import time

CANNOT_START = 127
SIGKILL = 9


def become(command: list[str], megabytes: int) -> None:
    try:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if megabytes:
            resource.setrlimit(resource.RLIMIT_AS, (megabytes * 2**20,) * 2)
        os.execv(command[0], command)
    except (OSError, ValueError, MemoryError) as error:
        os.write(2, f"cannot start {command[0]}: {error}\n".encode())
    finally:
        os._exit(CANNOT_START)


def guard(child: int, seconds: float) -> None:
    select.select([0], [], [], seconds)
    try:  # noqa: SIM105 (contextlib would add to every command's peak memory)
        os.kill(child, SIGKILL)
    except ProcessLookupError:
        pass


def main(report: str, seconds: str, megabytes: str, *command: str) -> None:
    start = time.perf_counter()
    child = os.fork()
    if child == 0:
        become(list(command), int(megabytes))
    _thread.start_new_thread(guard, (child, float(seconds)))
    _, status, usage = os.wait4(child, 0)
    wall = time.perf_counter() - start
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    cpu = usage.ru_utime + usage.ru_stime
    with open(report, "w", encoding="ascii") as file:
        print(os.waitstatus_to_exitcode(status), cpu, wall, peak_bytes, file=file)


if __name__ == "__main__":
    main(*sys.argv[1:])
