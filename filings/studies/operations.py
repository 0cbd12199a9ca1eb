"""Starting and finding studies."""

from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db.models import QuerySet

from filings.errors import NotFound
from filings.models import Filing, Job, JobState, Revision, Scenario
from filings.operations import compare, jobs, revisions, scenarios
from filings.studies.jobs import ATTRIBUTION, PREFIX
from ratemaking import indicate
from ratemaking.studies.study import Document, Options, plain


@dataclass(frozen=True, slots=True)
class Subject:
    """What is studied: a revision, or its data under other `selections`, such as a scenario's."""

    revision: Revision
    label: str
    selections: dict[str, Any] | None = None
    scenario: Scenario | None = None

    @property
    def document(self) -> Document:
        document: Document = self.revision.document
        return document if self.selections is None else document | {"selections": self.selections}

    @property
    def parameters(self) -> dict[str, Any]:
        """How a job records it."""
        parameters: dict[str, Any] = {"subject": self.label}
        if self.selections is not None:
            parameters["selections"] = self.selections
        if self.scenario:
            parameters["scenarios"] = [{"id": self.scenario.pk, "version": self.scenario.version}]
        return parameters

    def under(self, selections: dict[str, Any]) -> "Subject":
        """The same data under selections that are not saved anywhere."""
        checked = plain(self.document | {"selections": selections}).get("selections", {})
        if checked == plain(self.document).get("selections", {}):
            return self
        return Subject(self.revision, f"Unsaved selections on revision {self.revision.number}", checked)


def subject_of(filing: Filing, revision: int | str = "latest", scenario_id: int | None = None) -> Subject:
    base = revisions.get_revision(filing, revision)
    if scenario_id is None:
        return Subject(base, str(base))
    scenario = scenarios.get_scenario(filing, scenario_id)
    return Subject(base, f"Scenario “{scenario.name}” on revision {base.number}", scenario.selections, scenario)


def _start(user: User, subject: Subject, name: str, other: Scenario | None = None, **parameters: Any) -> Job:
    parameters = subject.parameters | parameters
    if other:
        parameters["scenarios"] = [*parameters.get("scenarios", ()), {"id": other.pk, "version": other.version}]
    return jobs.start_job(user, subject.revision, PREFIX + name, parameters)


def start_study(user: User, subject: Subject, name: str, options: Options) -> Job:
    """`name` is one of `ratemaking.studies.catalog.STUDIES`. Anyone who can read the filing may start one."""
    return _start(user, subject, name, options=options.model_dump(mode="json"))


def start_attribution(user: User, subject: Subject, old: str) -> Job:
    """Why the indication moved from `old`, which is named as for `compare.side_of`."""
    filing, scenario_id = subject.revision.filing, old.partition("scenario-")[2]
    side = compare.side_of(user, filing, old)
    # The other studies refuse such a subject as they are split.
    indicate(subject.document)
    other = scenarios.get_scenario(filing, int(scenario_id)) if scenario_id else None
    return _start(user, subject, ATTRIBUTION, other, options={"old": old}, old=side.label)


def studies_of(user: User, filing: Filing, name: str | None = None) -> QuerySet[Job]:
    """Newest first. A result is read only when it is asked for."""
    found = jobs.jobs_of(user, filing).defer("result")
    return found.filter(kind=PREFIX + name) if name else found.filter(kind__startswith=PREFIX)


def get_study(user: User, filing: Filing, study_id: int) -> Job:
    if job := studies_of(user, filing).filter(pk=study_id).first():
        return job
    raise NotFound("This filing has no such study.")


def finished_studies(user: User, revision: Revision) -> list[Job]:
    """Those that an export of this revision can take."""
    return list(studies_of(user, revision.filing).filter(revision=revision, state=JobState.DONE))


def is_outdated(job: Job) -> bool:
    """Whether the filing has a later revision, or a scenario that was studied has changed or gone."""
    used = job.parameters.get("scenarios", [])
    return job.outdated or not all(Scenario.objects.filter(**scenario).exists() for scenario in used)
