"""The process that `background` starts. It reads a piece's id from each line, and answers when the piece is over."""

import contextlib
import logging
import os
import signal
import sys
import threading
import time
from pathlib import Path

import django

# Not the lowest, since it takes SQLite's write lock now and then, and a save would wait for it.
NICENESS = 10
# A process that still holds more than this is replaced, since the typesetter never gives its memory back.
MOST_MEGABYTES = 300


def main() -> None:
    # Ctrl+C is for the server, and this process ends with it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers, sys.stdout = sys.stdout, sys.stderr
    django.setup()
    if sys.platform != "win32":
        _give_way()
        threading.Thread(target=_end_with_parent, args=(os.getppid(),), daemon=True).start()

    from django.db import close_old_connections

    from filings.jobs import runner
    from ratemaking.site import memory

    memory.settle()
    for line in sys.stdin:
        try:
            close_old_connections()
            runner.run_piece(int(line))
        except Exception:
            logging.getLogger("filings.jobs").exception("A job was interrupted. It will be tried again.")
            return
        memory.give_back()
        print("spent" if memory.megabytes_held() > MOST_MEGABYTES else "", file=answers, flush=True)


def _give_way() -> None:
    os.nice(NICENESS)
    # Linux shares the processor among sessions first, so niceness alone would not give way to the browser.
    with contextlib.suppress(OSError):
        os.setsid()
        Path("/proc/self/autogroup").write_text(str(NICENESS))


def _end_with_parent(parent: int) -> None:
    """The end of input would say the same, but only after the present piece."""
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(0)


if __name__ == "__main__":
    main()
