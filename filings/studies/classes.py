"""The studies of classes, as jobs. A list of policies is deleted once it is read, and only its totals are kept."""

from django.contrib.auth.models import User

from filings.jobs import uploads
from filings.jobs.kinds import JobKind, Outcome, Work, register
from filings.models import Job
from filings.operations import access, jobs, results
from filings.studies.jobs import MOST_UNFINISHED, PREFIX, document_of, name_of
from filings.studies.operations import Subject
from ratemaking import calculate
from ratemaking.document import validate
from ratemaking.document.classes import class_rows
from ratemaking.errors import Refusal
from ratemaking.figures.layout import Section
from ratemaking.formats.loss_runs.tables import RunFile
from ratemaking.formats.reading import limits
from ratemaking.formats.reading.workbook import is_workbook
from ratemaking.site.celery import STUDIES_QUEUE
from ratemaking.steps.classes.table import class_table
from ratemaking.studies.classes import backtest, book_result
from ratemaking.studies.classes.backtest import ClassBacktest
from ratemaking.studies.classes.book_result import BookEffect, BookOptions

BOOK = "book"
CLASS_BACKTEST = "class-backtest"
CLASS_TITLES = {BOOK: "Effect on a book", CLASS_BACKTEST: "Back-test of class credibility"}
# Some two million rows.
MOST_BYTES = 100 * limits.MEGABYTE


def too_large() -> Refusal:
    return Refusal.at("file", f"The list of policies is larger than the limit of {MOST_BYTES // limits.MEGABYTE} MB.")


def check_length(content_length: str | None) -> None:
    """Before the body is parsed. The allowance is for the form's envelope."""
    if (content_length or "").isdecimal() and int(content_length or 0) > MOST_BYTES + limits.MEGABYTE:
        raise too_large()


def _parameters(subject: Subject, options: dict[str, object]) -> dict[str, object]:
    if not class_rows(subject.document):
        raise Refusal.at("data.classes", f"{subject.label} has no classes. Import them and save first.")
    return subject.parameters | {"options": options}


def start_class_backtest(user: User, subject: Subject) -> Job:
    return jobs.start_job(user, subject.revision, PREFIX + CLASS_BACKTEST, _parameters(subject, {}))


def start_book(user: User, subject: Subject, files: list[RunFile], options: BookOptions) -> Job:
    """Anyone who can read the filing may rate a book at its rates. Its members see the totals."""
    access.require_role(user, subject.revision.filing)
    if len(files) != 1:
        raise Refusal.at("file", "Send one list of policies, in the form field `file`.")
    if files[0].size > MOST_BYTES:
        raise too_large()
    if files[0].size > limits.FILE_BYTES and is_workbook(files[0].start(8)):
        raise limits.too_large()
    parameters = _parameters(subject, options.model_dump(mode="json"))
    return jobs.start_reading(user, PREFIX + BOOK, files, parameters, subject.revision)


def _rate_book(work: Work) -> Outcome:
    # These need pandas, which a web process is spared until then.
    from ratemaking.formats.classes.policies import read_policies
    from ratemaking.studies.classes.book import effect_on_book

    job = work.job
    filing = validate(document_of(job))
    is_as_saved = "selections" not in job.parameters
    classes = class_table(results.calculation_of(job.subject) if is_as_saved else calculate(filing), filing)
    assert classes is not None
    with uploads.opened(job) as (file,):
        rows, notes = read_policies(file.start(MOST_BYTES))
    work.report(0.7)
    effect = effect_on_book(classes, filing.selections.classes, rows, BookOptions(**job.parameters["options"]))
    effect.notes += notes
    return Outcome(effect.model_dump(mode="json"))


def _backtest(work: Work) -> Outcome:
    return Outcome(backtest.backtest_classes(document_of(work.job)).model_dump(mode="json"))


def class_result(job: Job) -> BookEffect | ClassBacktest:
    return BookEffect.model_validate(job.result) if name_of(job) == BOOK else ClassBacktest.model_validate(job.result)


def class_sections(job: Job) -> list[Section]:
    result = class_result(job)
    return book_result.sections(result) if isinstance(result, BookEffect) else backtest.sections(result)


def run_again(user: User, job: Job, subject: Subject) -> Job:
    if name_of(job) == BOOK:
        raise Refusal.at("file", "The list of policies was not kept. Send it again from the Classes tab.")
    return start_class_backtest(user, subject)


register(JobKind(PREFIX + BOOK, _rate_book, STUDIES_QUEUE, most_unfinished=MOST_UNFINISHED))
register(JobKind(PREFIX + CLASS_BACKTEST, _backtest, STUDIES_QUEUE, most_unfinished=MOST_UNFINISHED))
