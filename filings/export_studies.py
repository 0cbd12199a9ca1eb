"""The studies that an export of a revision can take, and running again those that it cannot."""

import json
from typing import Any, NamedTuple

from django.contrib.auth.models import User

from filings import studies
from filings.models import Job, JobState, Revision
from filings.studies import classes
from filings.studies.jobs import ATTRIBUTION, name_of
from ratemaking.studies.catalog import STUDIES

MOST_LOOKED_AT = 200
MOST_STALE = 12


class StudyOffer(NamedTuple):
    """A `stale` study is of other data or selections than the revision's."""

    job: Job
    title: str
    stale: bool

    @property
    def needs_its_file(self) -> bool:
        """A list of policies is not kept, so its study cannot be run again without it."""
        return name_of(self.job) == classes.BOOK


def _calculated_from(revision: Revision) -> dict[str, Any]:
    return {key: value for key, value in revision.document.items() if key != "package"}


def is_current(job: Job, revision: Revision) -> bool:
    """The package's text moves no figure, so writing it makes no study stale."""
    return job.revision_id == revision.pk or _calculated_from(job.subject) == _calculated_from(revision)


def _question(job: Job) -> str:
    """The same for studies that differ only in their revision."""
    asked = job.parameters
    scenarios = [scenario["id"] for scenario in asked.get("scenarios", [])]
    selections = None if _scenario_studied(job) else asked.get("selections")
    return json.dumps([job.kind, asked["options"], scenarios, selections], sort_keys=True)


def _scenario_studied(job: Job) -> int | None:
    """An attribution also lists the scenario that it compares from, after this one."""
    asked = job.parameters
    listed: list[int] = [scenario["id"] for scenario in asked.get("scenarios", [])]
    compares_with_one = str(asked["options"].get("old", "")).startswith("scenario-")
    return listed[0] if len(listed) > compares_with_one else None


def on_offer(user: User, revision: Revision) -> list[StudyOffer]:
    """The revision's own, finished or not, and then the newest stale one for each question that they leave open."""
    stopped = (JobState.FAILED, JobState.CANCELLED)
    jobs = list(studies.studies_of(user, revision.filing).exclude(state__in=stopped)[:MOST_LOOKED_AT])
    one_of_each = {job.revision_id: job for job in jobs}
    current = {id for id, job in one_of_each.items() if is_current(job, revision)}
    own = [job for job in jobs if job.revision_id in current]
    answered = set(map(_question, own))
    stale = []
    for job in jobs:
        if job.state == JobState.DONE and _question(job) not in answered:
            answered.add(_question(job))
            stale.append(job)
    offers = [StudyOffer(job, studies.title_of(job), False) for job in own]
    return offers + [StudyOffer(job, studies.title_of(job), True) for job in stale[:MOST_STALE]]


def run_again(user: User, job: Job, revision: Revision) -> Job:
    """With the same options. A scenario is studied as it stands today."""
    asked = job.parameters
    scenario = _scenario_studied(job)
    subject = studies.subject_of(revision.filing, revision.number, scenario)
    if scenario is None and "selections" in asked:
        subject = subject.under(asked["selections"])
    name = name_of(job)
    if name in classes.CLASS_TITLES:
        return classes.run_again(user, job, subject)
    if name == ATTRIBUTION:
        return studies.start_attribution(user, subject, asked["options"]["old"])
    return studies.start_study(user, subject, name, STUDIES[name].options.model_validate(asked["options"]))
