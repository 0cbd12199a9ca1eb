"""Without Redis, exports and studies run in child processes of low priority, one for each queue.

In a thread they would share the interpreter's lock, and its memory, with the editor's previews.
"""

import contextlib
import os
import subprocess
import sys

from filings.jobs import deaths, dispatch, runner
from filings.jobs.kinds import COMPUTE
from filings.models import JobPiece, JobState, Revision
from ratemaking.document import validate
from ratemaking.document.weight import megabytes_of
from ratemaking.errors import Refusal
from ratemaking.turns import HEAVY_MEGABYTES

# Only the worker thread of a queue touches that queue's child.
_children: dict[str, subprocess.Popen[bytes]] = {}


def run_piece(piece_id: int) -> None:
    waiting = JobPiece.objects.filter(state=JobState.QUEUED)
    piece = waiting.filter(pk=piece_id).values("job", "job__kind", "job__queue", "job__revision").first()
    if piece is None:
        return
    if piece["job__kind"] == COMPUTE and _takes_a_moment(piece["job__revision"]):
        runner.run_piece(piece_id)
    elif _ask_child(piece["job__queue"], piece_id):
        # The child cannot reach this process's broker, to announce a retry or the piece that combines the others.
        following = waiting.filter(job=piece["job"]).exclude(combines=False, attempts=0)
        dispatch.send(list(following.values_list("pk", flat=True)), piece["job__queue"])


def _takes_a_moment(revision_id: int) -> bool:
    try:
        return megabytes_of(validate(Revision.objects.get(pk=revision_id).document)) <= HEAVY_MEGABYTES
    except Refusal:
        return True


def _ask_child(queue: str, piece_id: int) -> bool:
    """False if it died, which fails its piece or leaves it to `recovery`."""
    if queue not in _children or _children[queue].poll() is not None:
        _children[queue] = _start_child()
    child = _children[queue]
    assert child.stdin
    assert child.stdout
    with contextlib.suppress(OSError):
        child.stdin.write(b"%d\n" % piece_id)
        answer = child.stdout.readline()
        if answer.strip():
            # It is spent, and ends with its input.
            _children.pop(queue).communicate()
        if answer:
            return True
    exit_code = child.wait()
    deaths.note_death(JobPiece.objects.filter(pk=piece_id, state=JobState.RUNNING).first(), exit_code)
    return False


def _start_child() -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "filings.jobs.child"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        bufsize=0,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
        creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
    )
