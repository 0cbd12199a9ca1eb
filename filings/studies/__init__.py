"""Studies of a stored filing. Each is a job on the studies queue, and its result stays with its revision."""

from filings.studies.glances import glance_at, glance_at_attribution
from filings.studies.operations import (
    Subject,
    finished_studies,
    get_study,
    is_outdated,
    start_attribution,
    start_study,
    studies_of,
    subject_of,
)
from filings.studies.results import exhibit_of, result_of, title_of

__all__ = [
    "Subject", "exhibit_of", "finished_studies", "get_study", "glance_at", "glance_at_attribution", "is_outdated",
    "result_of", "start_attribution", "start_study", "studies_of", "subject_of", "title_of",
]  # fmt: skip
