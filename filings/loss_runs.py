"""Reading a loss run for a user: at once if it is small, and otherwise by a job. No row of it is kept or logged."""

from collections.abc import Callable, Sequence
from typing import Any

from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile

from filings.errors import NotFound
from filings.jobs import uploads
from filings.jobs.kinds import JobKind, Outcome, Work, register
from filings.models import Job
from filings.operations import jobs
from ratemaking.document.paths import get_path
from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs import limits
from ratemaking.formats.loss_runs.options import options_from_form
from ratemaking.formats.loss_runs.remembering import Kept
from ratemaking.formats.loss_runs.result import RunReport
from ratemaking.formats.loss_runs.tables import RunFile
from ratemaking.formats.reading.findings import Findings, Unreadable

LOSS_RUN = "loss_run"
# A run of this size is read in a fraction of a second.
AT_ONCE_BYTES = 2 * 1024 * 1024

Form = list[tuple[str, list[str]]]


def check_length(content_length: str | None) -> None:
    """Before the body is parsed. The allowance is for the form's envelope."""
    if (content_length or "").isdecimal() and int(content_length or 0) > limits.BYTES + AT_ONCE_BYTES:
        raise limits.too_large()


def files_of(sent: Sequence["UploadedFile[Any]"]) -> list[RunFile]:
    return [RunFile(each.name or "", each.file) for each in sent if each.file]


def read(user: User, files: list[RunFile], form: Form, document: dict[str, Any]) -> RunReport | Job:
    """`form` has the options as they were typed. What they leave open is as the `document` has it."""
    sizes = [file.size for file in files]
    limits.check_sizes(sizes)
    usual = {
        "limit": get_path(document, "data.loss_run.limit"),
        "year_start": get_path(document, "data.year_start_month"),
    }
    given = {name for name, _ in form}
    form = [*form, *((name, [str(value)]) for name, value in usual.items() if value and name not in given)]
    options_from_form(form)
    kept = Kept.of(document)
    if sum(sizes) <= AT_ONCE_BYTES:
        return _report(files, form, kept, lambda done: None)
    return jobs.start_reading(user, LOSS_RUN, files, {"options": form, "kept": kept.model_dump(exclude_defaults=True)})


def reading_job(user: User, job_id: int) -> Job:
    job = jobs.get_job(user, job_id)
    if job.kind != LOSS_RUN:
        raise NotFound("There is no such job.")
    return job


def _report(files: list[RunFile], form: Form, kept: Kept, progress: Callable[[float], None]) -> RunReport:
    from ratemaking.formats.loss_runs.reading import read_loss_run

    try:
        reading = read_loss_run(files, options_from_form(form), kept, progress)
    except Refusal as refusal:
        findings = refusal.findings if isinstance(refusal, Unreadable) else Findings()
        return RunReport.of(findings, problems=refusal.problems)
    return RunReport.of(reading.findings, reading.totals)


def _run(work: Work) -> Outcome:
    asked = work.job.parameters
    with uploads.opened(work.job) as files:
        report = _report(files, asked["options"], Kept(**asked["kept"]), work.report)
    return Outcome(report.model_dump(mode="json"), error=" ".join(map(str, report.problems)))


register(JobKind(LOSS_RUN, _run, most_unfinished=3))
