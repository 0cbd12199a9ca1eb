"""A finished study, as numbers and as an exhibit. Nothing is calculated again."""

from filings.errors import NotFound
from filings.models import Job, JobState
from filings.studies.classes import CLASS_TITLES, class_result, class_sections
from filings.studies.jobs import ATTRIBUTION, name_of
from ratemaking.figures.formats import display
from ratemaking.figures.layout import Exhibit
from ratemaking.studies.attribution import Attribution
from ratemaking.studies.catalog import STUDIES
from ratemaking.studies.exhibits.attribution import waterfall
from ratemaking.studies.study import Findings
from ratemaking.wording import counted

TITLES = {ATTRIBUTION: "Why it moved", **{name: entry.title for name, entry in STUDIES.items()}}


def result_of(job: Job) -> Findings:
    if job.state != JobState.DONE:
        raise NotFound("This study has no result.")
    if name_of(job) in CLASS_TITLES:
        return class_result(job)
    return (Attribution if name_of(job) == ATTRIBUTION else STUDIES[name_of(job)].result).model_validate(job.result)


def title_of(job: Job) -> str:
    """Enough to tell it from the revision's other studies."""
    name, options = name_of(job), job.parameters["options"]
    match name:
        case "attribution":
            detail = f"from {job.parameters['old']}"
        case "grid" if job.state == JobState.DONE:
            detail = f"{job.result['rows']['label']} by {job.result['columns']['label']}"
        case "goal-seek":
            label = f"{job.result['label']} " if job.state == JobState.DONE else ""
            detail = f"{label}for {display(options['change'], 'change')}"
        case "backtest":
            detail = f"{counted(options['hidden'], 'year')} hidden"
        case "range":
            alone = "" if options["sources"] == "both" else f" of {options['sources']} alone"
            detail = f"{options['draws']:,} draws{alone}, seed {options['seed']}"
        case "book" if job.state == JobState.DONE:
            detail = counted(job.result["overall"]["policies"], "policyholder")
        case _:
            detail = ""
    title = ": ".join(filter(None, [(TITLES | CLASS_TITLES)[name], detail]))
    return f"{title} ({job.parameters['subject']})" if "selections" in job.parameters else title


def exhibit_of(job: Job) -> Exhibit:
    result = result_of(job)
    if isinstance(result, Attribution):
        sections = waterfall(result, job.parameters["old"], job.parameters["subject"])
    elif name_of(job) in CLASS_TITLES:
        sections = class_sections(job)
    else:
        sections = STUDIES[name_of(job)].sections(result)
    return Exhibit(f"study-{job.pk}", title_of(job), sections)
