"""Running a study in pieces."""

from typing import Any

from filings.jobs.kinds import JobKind, Outcome, Work, register
from filings.models import Job
from filings.operations import compare
from ratemaking.figures.formats import display
from ratemaking.site.celery import STUDIES_QUEUE
from ratemaking.studies.attribution import AttributionStudy
from ratemaking.studies.catalog import STUDIES
from ratemaking.studies.study import Document, Study

ATTRIBUTION = "attribution"
PREFIX = "study."
MOST_UNFINISHED = 3


def name_of(job: Job) -> str:
    return job.kind.removeprefix(PREFIX)


def _document(job: Job) -> Document:
    document: Document = job.subject.document
    return document | {"selections": job.parameters["selections"]} if "selections" in job.parameters else document


def _stored_factor(job: Job) -> float | None:
    return None if "selections" in job.parameters else job.subject.result.factor


def _study(job: Job) -> Study[Any]:
    entry = STUDIES[name_of(job)]
    return entry.study(_document(job), entry.options.model_validate(job.parameters["options"]))


def _combine(job: Job, parts: list[Any]) -> Outcome:
    study = _study(job)
    result = study.combine(parts)
    if job.subject.result.frozen and (stored := _stored_factor(job)) not in (None, study.indicated):
        said = display((stored or 0) - 1, "change")
        result.notes.append(f"This revision was signed off at {said}, by another version of the engine.")
    return Outcome(result.model_dump(mode="json"))


def _other_side(job: Job) -> list[Any]:
    """It is read now, with the owner's rights. A share lasts only as long as its job, and is shown to nobody."""
    assert job.owner is not None
    side = compare.side_of(job.owner, job.subject.filing, job.parameters["options"]["old"])
    return [{"document": side.document, "factor": side.calculation.figures["indication.factor"]}]


def _attribute(work: Work) -> Outcome:
    after = _stored_factor(work.job) if work.job.subject.result.frozen else None
    study = AttributionStudy(work.share["document"], _document(work.job), (work.share["factor"], after))
    return Outcome(study.run(None, work.report))


for _name in STUDIES:
    register(
        JobKind(
            PREFIX + _name,
            run=lambda work: Outcome(_study(work.job).run(work.share, work.report)),
            queue=STUDIES_QUEUE,
            split=lambda job: _study(job).shares(),
            combine=_combine,
            most_unfinished=MOST_UNFINISHED,
        )
    )
register(
    JobKind(
        PREFIX + ATTRIBUTION,
        run=_attribute,
        queue=STUDIES_QUEUE,
        split=_other_side,
        combine=lambda job, parts: Outcome(parts[0]),
        most_unfinished=MOST_UNFINISHED,
    )
)
