"""Small kinds of job for testing the runner. A worker gets them by `--include tests.support.job_kinds`."""

import os
import signal
import time
from pathlib import Path

from filings.jobs.kinds import JobKind, Outcome, register
from ratemaking.errors import Refusal


def square(work):
    """With `gate`, a piece says that it has begun and waits until that file exists."""
    if gate := work.job.parameters.get("gate"):
        Path(f"{gate}.{work.share}").touch()
        while not Path(gate).exists():
            work.report(0.5)
            time.sleep(0.02)
    return Outcome(work.share**2)


def fail(work):
    if work.job.parameters.get("refuse"):
        raise Refusal.at("", "The history is too short.")
    raise KeyError(work.job.revision.document["name"])


def hold(work):
    """Each run adds its process id to the file `runs`, waits for the file `gate`, and gives that id."""
    with Path(work.job.parameters["runs"]).open("a") as runs:
        print(os.getpid(), file=runs)
    while not Path(work.job.parameters["gate"]).exists():
        time.sleep(0.02)
    return Outcome(os.getpid())


register(
    JobKind(
        "squares",
        square,
        queue="studies",
        split=lambda job: job.parameters["numbers"],
        combine=lambda job, squares: Outcome(squares, str(squares).encode(), "squares.txt", "text/plain"),
        most_unfinished=2,
    )
)
register(JobKind("failing", fail))
register(JobKind("holding", hold))
register(JobKind("fatal", lambda work: os.kill(os.getpid(), signal.SIGKILL)))
register(JobKind("greedy", lambda work: Outcome(len(bytearray(2**60)))))
