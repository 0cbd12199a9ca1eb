"""The kinds of job, and what each must supply."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from filings.models import Job
from ratemaking.errors import Refusal
from ratemaking.site.celery import DEFAULT_QUEUE

COMPUTE = "compute"

# Each registers its kinds when it is imported.
KIND_MODULES = [
    "filings.jobs.compute",
    "filings.exports",
    "filings.loss_runs",
    "filings.studies.jobs",
    "filings.studies.classes",
]


@dataclass(frozen=True, slots=True)
class Outcome:
    """`result` is JSON. Only a job's last outcome may have a file, or an `error`, which fails the job."""

    result: Any = None
    file: bytes | None = None
    file_name: str = ""
    content_type: str = ""
    error: str = ""


@dataclass(frozen=True, slots=True)
class Work:
    """One piece of a job. Call `report` now and then with the part done, from 0 to 1: it raises on a cancel."""

    job: Job
    share: Any
    report: Callable[[float], None]


@dataclass(frozen=True, slots=True)
class JobKind:
    """`run` must be safe to call twice. A `Refusal` fails the job with its message; other errors are retried.

    To spread a job over workers, `split` gives a JSON share for each piece. It runs in the request, so it
    should be quick, and it may refuse. `combine` gets the pieces' results in the order of their shares.
    """

    name: str
    run: Callable[[Work], Outcome]
    queue: str = DEFAULT_QUEUE
    split: Callable[[Job], list[Any]] | None = None
    combine: Callable[[Job, list[Any]], Outcome] | None = None
    # How many unfinished jobs one user may have on this kind's queue.
    most_unfinished: int = 20


_KINDS: dict[str, JobKind] = {}


def register(kind: JobKind) -> None:
    if (kind.split is None) != (kind.combine is None):
        raise ValueError("A job that is split needs both split and combine.")
    _KINDS[kind.name] = kind


def kind_named(name: str) -> JobKind:
    for module in KIND_MODULES:
        if name not in _KINDS:
            import_module(module)
    if name not in _KINDS:
        raise Refusal.at("kind", f"There is no kind of job called “{name}”.")
    return _KINDS[name]
