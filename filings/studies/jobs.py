"""Running a study in pieces."""

from typing import Any

from filings.jobs.kinds import JobKind, Outcome, Work, register
from filings.models import Job
from filings.operations import compare
from ratemaking.figures.formats import display
from ratemaking.site.celery import STUDIES_QUEUE
from ratemaking.studies.attribution import AttributionStudy
from ratemaking.studies.catalog import STUDIES
from ratemaking.studies.study import Document, Findings, Study

ATTRIBUTION = "attribution"
PREFIX = "study."
MOST_UNFINISHED = 3


def name_of(job: Job) -> str:
    return job.kind.removeprefix(PREFIX)


def document_of(job: Job) -> Document:
    document: Document = job.subject.document
    return document | {"selections": job.parameters["selections"]} if "selections" in job.parameters else document


def _signed_off_factor(job: Job) -> float | None:
    result = job.subject.result
    return result.factor if result.frozen and "selections" not in job.parameters else None


def note_an_earlier_engine(result: Findings, indicated: float, signed_off: float | None) -> None:
    if signed_off is not None and signed_off != indicated:
        said = display(signed_off - 1, "change")
        result.notes.append(f"This revision was signed off at {said}, by another version of the engine.")


def _study(job: Job) -> Study[Any]:
    entry = STUDIES[name_of(job)]
    return entry.study(document_of(job), entry.options.model_validate(job.parameters["options"]))


def _combine(job: Job, parts: list[Any]) -> Outcome:
    study = _study(job)
    result = study.combine(parts)
    note_an_earlier_engine(result, study.indicated, _signed_off_factor(job))
    return Outcome(result.model_dump(mode="json"))


def _other_side(job: Job) -> list[Any]:
    """It is read now, with the owner's rights. A share lasts only as long as its job, and is shown to nobody."""
    assert job.owner is not None
    side = compare.side_of(job.owner, job.subject.filing, job.parameters["options"]["old"])
    return [{"document": side.document, "factor": side.calculation.figures["indication.factor"]}]


def _attribute(work: Work) -> Outcome:
    after = _signed_off_factor(work.job)
    study = AttributionStudy(work.share["document"], document_of(work.job), (work.share["factor"], after))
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
