"""Exports: a revision as a workbook or a PDF, made by a job."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import slugify

from filings import export_studies, studies
from filings.jobs.kinds import JobKind, Outcome, Work, register
from filings.models import Filing, Job, JobState, Result, Revision, Status
from filings.operations import access, comments, independence, jobs, results, signoff
from ratemaking import version
from ratemaking.document import validate
from ratemaking.errors import Refusal
from ratemaking.formats.exporting import FILE_KINDS
from ratemaking.formats.package import Comment, Package, Review, SignOff, Thread, contents
from ratemaking.formats.package.coverages import chosen_coverages
from ratemaking.formats.package.size import check_size

EXPORT = "export"


def start_export(
    user: User,
    revision: Revision,
    format: str,
    review: bool = False,
    study_ids: Sequence[int] = (),
    bands: bool = False,
    exhibits: Sequence[str] | None = None,
    coverages: Sequence[str] | None = None,
    formulas: bool = True,
) -> Job:
    """`format` is `pdf` or `xlsx`. `study_ids` are the jobs of finished studies of this revision.

    `exhibits` are the ids of those to show, if not the usual ones. `coverages` and `formulas` are as in `Package`.
    One that is too large to make is refused here.
    """
    access.require_role(user, revision.filing)
    if format not in FILE_KINDS:
        raise Refusal.at("format", f"The format is {' or '.join(FILE_KINDS)}.")
    chosen = _studies(user, revision, study_ids)
    asked = {"format": format, "review": review, "studies": [job.pk for job in chosen], "bands": bands}
    calculation = results.calculation_of(revision)
    shown = contents.chosen_exhibits(calculation, exhibits)
    if shown != contents.chosen_exhibits(calculation, None):
        asked["exhibits"] = shown
    if coverages is not None and (coverages := chosen_coverages(validate(revision.document), coverages)):
        asked["coverages"] = coverages
    if format == "xlsx" and (coverages or not formulas):
        asked["formulas"] = False
    of_studies = [*map(studies.exhibit_of, chosen)]
    package = Package(
        revision.document, calculation, studies=of_studies, chosen=shown, coverages=coverages, formulas=formulas
    )
    check_size(package, format)
    return jobs.start_job(user, revision, EXPORT, asked)


def exhibits_on_offer(revision: Revision) -> list[contents.Offer]:
    return contents.on_offer(results.calculation_of(revision))


def exports_of(user: User, filing: Filing) -> QuerySet[Job]:
    """Newest first."""
    return jobs.jobs_of(user, filing).filter(kind=EXPORT)


def _studies(user: User, revision: Revision, ids: Sequence[int]) -> list[Job]:
    found = studies.studies_of(user, revision.filing).in_bulk(ids)
    for id in ids:
        job = found.get(id)
        unfit = f"Study {id} is not a finished study of revision {revision.number}"
        if job is None or job.state != JobState.DONE:
            raise Refusal.at("studies", f"{unfit}: it is still running." if job and not job.finished else f"{unfit}.")
        if not export_studies.is_current(job, revision):
            raise Refusal.at("studies", f"{unfit}: it is of revision {job.subject.number}. Run it again.")
    return [found[id] for id in dict.fromkeys(ids)]


def standing_of(filing: Filing, revision: Revision) -> tuple[bool, str]:
    """Whether an export of this revision is a draft, and its status in words."""
    status = signoff.status_of(filing, revision.number)
    approver = independence.with_inviter(filing.approved_by)
    if status == Status.FILED:
        return False, "Filed unreviewed" if filing.filed_unreviewed else f"Filed; approved by {approver}"
    if status == Status.APPROVED:
        return False, f"Approved by {approver}"
    if status in Status.values:
        return True, "Not approved" if status == Status.DRAFT else f"{Status(status).label}; not approved"
    return True, f"Superseded by revision {filing.latest.number}"


def _review_of(filing: Filing, revision: Revision) -> Review:
    """Threads and steps that began after this revision are not about it."""
    threads = [
        Thread(
            thread.label + (f", {thread.value_text}" if thread.value_text else ""),
            f"revision {thread.revision.number}; {f'resolved by {thread.resolved_by}' if thread.resolved else 'open'}",
            [Comment(str(c.author), timezone.localdate(c.created_at), c.text) for c in thread.comments.all()],
        )
        for thread in comments.threads_of(filing).filter(revision__number__lte=revision.number)
    ]
    steps = [
        SignOff(
            timezone.localdate(s.created_at),
            independence.actor_of(s),
            s.get_action_display(),
            s.revision_number,
            s.detail,
        )
        for s in signoff.signoffs_of(filing).filter(revision_number__lte=revision.number)
    ]
    return Review(threads, steps)


def _package_of(job: Job) -> Package:
    revision, asked = job.subject, job.parameters
    # The status is read before the figures: approval freezes them first, so what is called approved is frozen.
    draft, status = standing_of(revision.filing, revision)
    frozen_by = Result.objects.filter(pk=revision.pk, frozen=True).values_list("engine_version", flat=True).first()
    return Package(
        revision.document,
        results.whole_calculation_of(revision),
        revision.number,
        draft,
        status,
        studies=[*map(studies.exhibit_of, _studies(job.owner, revision, asked["studies"]))] if job.owner else [],
        review=_review_of(revision.filing, revision) if asked["review"] else None,
        bands=asked["bands"],
        engine_version=frozen_by or version.VERSION,
        made=timezone.localdate(),
        chosen=asked.get("exhibits"),
        coverages=asked.get("coverages"),
        formulas=asked.get("formulas", True),
    )


def export(work: Work) -> Outcome:
    package, extension = _package_of(work.job), work.job.parameters["format"]
    kind = FILE_KINDS[extension]
    content = kind.write(package, work.report)
    stem = slugify(package.name, allow_unicode=True)[:60].strip("-_") or "filing"
    name = f"{stem}-revision-{package.revision}{'-draft' * package.draft}.{extension}"
    return Outcome({"draft": package.draft, "bytes": len(content)}, content, name, kind.content_type)


register(JobKind(EXPORT, export))
