"""A short account of the method. Each step tells what was selected, and what the calculation then did."""

from ratemaking.formats.package.model import Package
from ratemaking.steps import STEPS
from ratemaking.steps.record import Record


def account_of_method(package: Package) -> list[tuple[str, list[str]]]:
    """Headings, each with its paragraphs."""
    record = Record(package.filing, package.calculation)
    told: dict[str, dict[str, list[str]]] = {}
    for step in STEPS:
        for heading, topic, sentences in step.account(record):
            told.setdefault(heading, {}).setdefault(topic, []).extend(sentences)
    return [(heading, [" ".join(each) for each in topics.values() if each]) for heading, topics in told.items()]
