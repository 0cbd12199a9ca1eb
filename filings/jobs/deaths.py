"""A process that died with a piece in hand. If the piece is what killed it, another try would do the same."""

import logging

from filings.jobs import runner
from filings.models import JobPiece, JobState

log = logging.getLogger(__name__)


def note_death(piece_id: int, exit_code: int, process: int | None = None) -> None:
    """Called by the process's parent, which lives on. If it died too, the piece is left to `recovery`.

    With `process`, nothing is done unless that one still holds the piece: it may have frozen, and been replaced.
    """
    piece = JobPiece.objects.filter(pk=piece_id, state=JobState.RUNNING).select_related("job").first()
    if piece is None or runner.was_asked_to_end(exit_code) or (process and piece.result != runner.holder(process)):
        return
    log.error("Job %s killed its process, which ended with %s.", piece.job_id, exit_code)
    runner.give_up(piece, runner.OUT_OF_MEMORY, retry=False)
