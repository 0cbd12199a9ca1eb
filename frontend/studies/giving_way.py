"""A study that is made in the web server shares the interpreter's lock with previews, so it waits for them."""

from collections.abc import Mapping
from threading import Condition, get_ident
from time import monotonic
from typing import Any

from django.core.signals import request_finished, request_started
from django.dispatch import receiver

# In all, so that a busy server still answers.
PATIENCE_SECONDS = 2.0

_previewing_threads: set[int] = set()
_changed = Condition()


@receiver(request_started)
def _note_a_preview(environ: Mapping[str, Any] | None = None, **others: Any) -> None:
    if environ and environ.get("PATH_INFO", "").endswith("/preview/"):
        _previewing_threads.add(get_ident())


@receiver(request_finished)
def _note_its_end(**others: Any) -> None:
    with _changed:
        _previewing_threads.discard(get_ident())
        _changed.notify_all()


class GivingWay:
    """Call it between small steps of work. It can stand for a study's `progress`."""

    def __init__(self) -> None:
        self.patience = PATIENCE_SECONDS

    def __call__(self, done: float) -> None:
        if _previewing_threads and self.patience > 0:
            started = monotonic()
            with _changed:
                _changed.wait_for(lambda: not _previewing_threads, self.patience)
            self.patience -= monotonic() - started
