"""One triangle from any file: a loss run's, or else what the reader of triangles finds."""

from collections.abc import Sequence
from dataclasses import fields

from ratemaking.errors import Refusal
from ratemaking.formats.loss_runs import headings
from ratemaking.formats.loss_runs.fields import KINDS
from ratemaking.formats.loss_runs.options import LossRunOptions
from ratemaking.formats.loss_runs.recognising import is_loss_run
from ratemaking.formats.loss_runs.result import LossRunReading, RunTotals
from ratemaking.formats.loss_runs.tables import RunFile
from ratemaking.formats.reading import limits, vocabulary
from ratemaking.formats.reading.findings import Unanswered, listed
from ratemaking.formats.reading.numbers import quoted
from ratemaking.formats.reading.options import TriangleOptions
from ratemaking.formats.reading.triangle import TriangleReading, read_triangle

_COUNTS = frozenset({"count", "counts", "claims", "number"})


def read_any_triangle(files: Sequence[RunFile], options: LossRunOptions) -> tuple[TriangleReading, RunTotals | None]:
    """The totals are all that a loss run holds besides."""
    if len(files) == 1 and not is_loss_run(files[0], options):
        plain = TriangleOptions(**{each.name: getattr(options, each.name) for each in fields(TriangleOptions)})
        return read_triangle(files[0].start(limits.FILE_BYTES + 1), plain), None

    from ratemaking.formats.loss_runs.reading import read_loss_run

    run = read_loss_run(files, options)
    reading = TriangleReading(run.findings)
    if run.totals:
        with reading.findings.gathering():
            name = _chosen_measure(run, options.measure)
            reading.triangle = dict(run.measures[name])
            reading.ages = run.totals.ages
            reading.year_start_month = options.year_start
            reading.first_report_months = run.totals.first_report_months
            reading.subject = name
    return reading, run.totals if reading.triangle else None


def _chosen_measure(run: LossRunReading, wanted: str | None) -> str:
    # A column goes by its own heading, and what follows from the columns by its name in words.
    headed = {name: heading for heading, name in run.column_measures.items()}
    among = {headed.get(name, name): name.capitalize() for name in run.measures}
    found = _named(run, wanted) if wanted else _only_measure(run)
    if wanted and not found:
        known = listed(map(quoted, among), 20)
        raise Refusal.at("measure", f"No measure is named {quoted(wanted)}. The loss run gives {known}.")
    if len(found) != 1:
        run.findings.control_total = None
        run.findings.ask("measure", "Measure", "The loss run gives several triangles. Which one is it?", among)
        raise Unanswered
    run.findings.chose("measure", "Measure", headed.get(found[0], found[0]), among)
    if len(run.measures.keys() - {"reported claims"}) > 1:
        run.findings.note(f"The triangle is of {found[0]}.")
    return found[0]


def _only_measure(run: LossRunReading) -> list[str]:
    names = {name for name in run.column_measures.values() if not name.endswith(KINDS["recovery"])}
    return sorted(names)


def _named(run: LossRunReading, wanted: str) -> list[str]:
    asked = headings.words_of(wanted)
    if wanted in run.column_measures:
        return [run.column_measures[wanted]]
    exact = [name for heading, name in run.column_measures.items() if headings.words_of(heading) == asked]
    exact = exact or [name for name in run.measures if headings.words_of(name) == asked]
    if exact:
        return exact[:1]
    statuses = [name for name in run.measures if name.endswith(" claims") and name.split()[0] in asked]
    if asked & {"open", "closed"} or (asked & _COUNTS and "paid" not in asked and "incurred" not in asked):
        return statuses or [
            name for name in ["reported claims"] if name in run.measures and asked <= _COUNTS | {"claim"}
        ]
    name = headings.amount_name(wanted)
    if not (name.kind or name.benefit):
        return vocabulary.matching(wanted, run.column_measures.items())
    of_kind = [each for each in run.measures if each.endswith(KINDS[name.kind] if name.kind else ("paid", "incurred"))]
    of_benefit = [each for each in of_kind if each.startswith(name.benefit or "total")]
    return of_benefit if of_benefit or name.benefit else of_kind
