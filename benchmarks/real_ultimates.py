"""Whether the back-test's best method and blend did better than the default, on real insurers."""

from statistics import fmean

from benchmarks.schedule_p import Insurer
from ratemaking import calculate
from ratemaking.errors import Refusal
from ratemaking.pipeline import work_out
from ratemaking.studies.backtest import MOST_HIDDEN
from ratemaking.studies.backtest_ultimates import LATEST_YEARS, rank_ultimates
from ratemaking.studies.study import Edit, edited, plain, unwatched

EVEN_BLEND = [Edit(path="selections.coverages.losses.ultimate.weights", value={"incurred": 1, "paid": 1})]


def errors(insurer: Insurer) -> dict[str, float]:
    """By choice: how far the latest years' loss ratio was from the one that they had incurred at the last report."""
    document = plain(insurer.filing() | {"selections": {"rounding": "full"}})
    ranking = rank_ultimates(document, work_out(document).experiences[0], MOST_HIDDEN, unwatched)
    best = ranking.scores[0].trial if ranking.scores else None
    choices = {"The default": [], "An even blend": EVEN_BLEND, "The back-test's best": best.edits if best else []}
    years = sorted(insurer.premiums)[-LATEST_YEARS:]
    outcome = sum(insurer.losses["incurred"][year][-1] for year in years)
    premium = sum(insurer.premiums[year] for year in years)
    found = {}
    for name, edits in choices.items():
        figures = calculate(edited(document, edits)).figures
        found[name] = abs(sum(figures[f"losses.ultimate.{year}"] for year in years) - outcome) / premium
    return found


def report(insurers: list[Insurer]) -> None:
    found = []
    for insurer in insurers:
        try:
            found.append(errors(insurer))
        except Refusal as refusal:
            print(f"  {insurer.name} is refused: {refusal.problems[0].message}")
    print(f"Mean error of the latest {LATEST_YEARS} years' loss ratio, over {len(found)} insurers:")
    for name in found[0] if found else ():
        print(f"  {name:<40}{fmean(each[name] for each in found) * 100:.1f} points", flush=True)
