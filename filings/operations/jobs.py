"""Starting, watching and cancelling jobs. `filings.jobs` runs them."""

from collections.abc import Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from filings.errors import Conflict, Forbidden, NotFound, TooManyJobs
from filings.jobs import dispatch, uploads
from filings.jobs.kinds import COMPUTE, JobKind, kind_named
from filings.models import Filing, Job, JobPiece, JobState, Membership, Revision, Role
from filings.models.jobs import UNFINISHED
from filings.operations import access
from ratemaking.formats.loss_runs.tables import RunFile


def visible_jobs(user: User) -> QuerySet[Job]:
    """Newest first. Members see all of a filing's jobs; on an example, others see only their own.

    A job that has no filing is seen by its owner alone.
    """
    mine = Membership.objects.filter(user=user).values("filing")
    on_example = Q(owner=user) & ~Q(revision__filing__example="")
    jobs = Job.objects.filter(Q(revision__filing__in=mine) | on_example | Q(owner=user, revision=None))
    return jobs.select_related("owner", "revision__filing").defer("file", "revision__document").order_by("-id")


def jobs_of(user: User, filing: Filing) -> QuerySet[Job]:
    return visible_jobs(user).filter(revision__filing=filing)


def get_job(user: User, job_id: int) -> Job:
    if job := visible_jobs(user).filter(pk=job_id).first():
        return job
    raise NotFound("There is no such job.")


def start_job(user: User, revision: Revision, kind: str, parameters: dict[str, Any] | None = None) -> Job:
    """Anyone who can read a filing may start a job on it. The caller has checked the parameters."""
    access.require_role(user, revision.filing)
    job_kind = kind_named(kind)
    job = Job(kind=kind, revision=revision, owner=user, parameters=parameters or {}, queue=job_kind.queue)
    shares = _shares(job, job_kind)
    with transaction.atomic():
        _check_room(user, Job.objects.filter(queue=job.queue), job_kind)
        return _queue(job, shares)


def start_reading(
    user: User, kind: str, files: Sequence[RunFile], parameters: dict[str, Any], revision: Revision | None = None
) -> Job:
    """A job that reads files. Without a `revision`, it belongs to no filing."""
    job_kind = kind_named(kind)
    with transaction.atomic():
        _check_room(user, Job.objects.filter(kind=kind), job_kind)
        job = Job.objects.create(kind=kind, revision=revision, owner=user, parameters=parameters, queue=job_kind.queue)
    try:
        # Outside a transaction, so that on SQLite no save waits for a large file.
        uploads.store(job, files)
    except BaseException:
        uploads.discard(job.pk)
        job.delete()
        raise
    with transaction.atomic():
        job.refresh_from_db(from_queryset=Job.objects.select_for_update(no_key=True))
        if job.finished:
            uploads.discard(job.pk)
            return job
        return _queue(job, [None])


def _check_room(user: User, alike: QuerySet[Job], kind: JobKind) -> None:
    # The lock keeps simultaneous requests from passing the limit together.
    User.objects.select_for_update(no_key=True).get(pk=user.pk)
    unfinished = alike.filter(owner=user, state__in=UNFINISHED).count()
    if unfinished >= kind.most_unfinished:
        raise TooManyJobs(f"You have {unfinished} unfinished already. Let one finish, or cancel it.")


def start_computing(revision: Revision) -> Job:
    return _queue(Job(kind=COMPUTE, revision=revision, queue=kind_named(COMPUTE).queue), [None])


def _shares(job: Job, kind: JobKind) -> list[Any]:
    return (kind.split(job) if kind.split else None) or [None]


def _queue(job: Job, shares: list[Any]) -> Job:
    job.save()
    pieces = JobPiece.objects.bulk_create(JobPiece(job=job, share=share) for share in shares)
    dispatch.announce([piece.pk for piece in pieces], job.queue)
    return job


def cancel_job(user: User, job_id: int) -> Job:
    """Its pieces stop at their next report of progress."""
    job = get_job(user, job_id)
    if job.owner_id is None:
        raise Forbidden("The computation of a revision cannot be cancelled.")
    if job.owner_id != user.pk:
        access.require_role(user, job.subject.filing, Role.ACTUARY)
    with transaction.atomic():
        unfinished = Job.objects.filter(pk=job.pk, state__in=UNFINISHED)
        if not unfinished.update(state=JobState.CANCELLED, finished_at=timezone.now()):
            raise Conflict("This job has finished already.")
        job.pieces.all().delete()
        uploads.discard(job.pk)
    return get_job(user, job_id)


def file_of(job: Job) -> bytes:
    """Its name and type are `job.file_name` and `job.content_type`."""
    if job.state != JobState.DONE or job.file is None:
        raise NotFound("This job has no file yet." if not job.finished else "This job has no file.")
    return bytes(job.file)
