"""The job that computes and stores a saved revision."""

from filings.jobs.kinds import COMPUTE, JobKind, Outcome, Work, register
from filings.operations import results


def compute(work: Work) -> Outcome:
    results.store(work.job.subject)
    return Outcome()


register(JobKind(COMPUTE, compute))
