"""A quick study, made while the user waits. Nothing is stored."""

from typing import NamedTuple

from django.contrib.auth.models import User

from filings.operations import compare
from filings.studies.jobs import note_an_earlier_engine
from filings.studies.operations import Subject
from ratemaking.figures.layout import Section
from ratemaking.studies.attribution import AttributionStudy
from ratemaking.studies.catalog import STUDIES
from ratemaking.studies.exhibits.attribution import waterfall
from ratemaking.studies.study import Options, Progress, needs_its_own_process


class Glance(NamedTuple):
    indicated: float
    sections: list[Section]


def glance_at(subject: Subject, name: str, options: Options, progress: Progress) -> Glance | None:
    """None, if it would take long enough to need a job."""
    entry = STUDIES[name]
    study = entry.study(subject.document, options)
    if not study.is_quick:
        return None
    result = study.result(progress)
    note_an_earlier_engine(result, study.indicated, _signed_off_factor(subject))
    return Glance(study.indicated, entry.sections(result))


def glance_at_attribution(user: User, subject: Subject, old: str, progress: Progress) -> Glance | None:
    side = compare.side_of(user, subject.revision.filing, old)
    if needs_its_own_process(side.document, subject.document):
        return None
    stored = (side.calculation.figures["indication.factor"], _signed_off_factor(subject))
    study = AttributionStudy(side.document, subject.document, stored)
    if not study.is_quick:
        return None
    return Glance(study.indicated, waterfall(study.result(progress), side.label, subject.label))


def _signed_off_factor(subject: Subject) -> float | None:
    result = subject.revision.result
    return result.factor if result.frozen and subject.selections is None else None
