"""A short account of the method, written from what was selected and what the calculation then did."""

from collections.abc import Iterable, Iterator, Sequence

from ratemaking.document.data import Coverage
from ratemaking.document.fields import KINDS
from ratemaking.document.selections import DevelopmentSelections, TypedRate
from ratemaking.exhibits.context import listed
from ratemaking.figures.expression import Call, Figure, Fit
from ratemaking.formats.explanation.spelling import equation_of
from ratemaking.formats.package.model import Package, long_date

_AVERAGES = {"simple": "simple", "volume": "volume-weighted", "geometric": "geometric"}
_EXPECTED = {"bornhuetter_ferguson": "Bornhuetter-Ferguson", "cape_cod": "Cape Cod"}


def account_of_method(package: Package) -> list[tuple[str, list[str]]]:
    """Headings, each with its paragraphs."""
    writer, coverages = _Writer(package), package.filing.data.coverages
    parts = {
        "Experience": [writer.experience()],
        "Development": [writer.development(coverage) for coverage in coverages],
        "Trend": [writer.frequency(), *(writer.trend(coverage) for coverage in coverages)],
        "Indication": [writer.indication()],
        "Rounding": [writer.rounding()],
    }
    written = {title: [text for part in paragraphs if (text := " ".join(part))] for title, paragraphs in parts.items()}
    return [(title, paragraphs) for title, paragraphs in written.items() if paragraphs]


def _series(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


class _Writer:
    def __init__(self, package: Package) -> None:
        self.filing, self.figures = package.filing, package.calculation.all
        self.data, self.chosen = self.filing.data, self.filing.selections
        self.to, self.year = self.figures["trend_to"].text, self.data.year_name.lower()

    def under(self, prefix: str) -> list[Figure]:
        return [figure for id, figure in self.figures.items() if id.startswith(f"{prefix}.")]

    def numbers(self, prefix: str) -> list[int]:
        """The years or steps that have a figure of this kind."""
        return [int(end) for f in self.under(prefix) if (end := f.id.removeprefix(f"{prefix}.")).isdecimal()]

    def years(self, years: Sequence[int]) -> str:
        return f"{self.year}{'s' * (len(set(years)) != 1)} {listed(set(years))}"

    def fit(self, id: str) -> Fit | None:
        formula = self.figures[id].formula if id in self.figures else None
        return formula.arguments[0] if isinstance(formula, Call) and isinstance(formula.arguments[0], Fit) else None

    def experience(self) -> Iterator[str]:
        coverages = self.data.coverages
        years = [year for coverage in coverages for year in self.numbers(f"{coverage.id}.loss_ratio")]
        yield (
            f"The filing takes effect on {long_date(self.filing.effective_date)}. It rests on the loss ratios of "
            f"{self.years(years)}, for {_series(coverage.title for coverage in coverages)}."
        )
        if entered := [coverage.title for coverage in coverages if coverage.loss_ratios]:
            yield f"Those of {_series(entered)} are entered at their ultimate values."
        factors = [self.figures[f"premium.on_level.{year}"] for year in self.numbers("premium.on_level")]
        ways = []
        if any(factor.origin == "calculated" for factor in factors):
            ways.append(f"the parallelogram method, from {_count(len(self.data.rate_changes), 'rate change')}")
        if any(row.on_level_factor is not None for row in self.data.years):
            ways.append("entered on-level factors" + " where a year has one" * bool(ways))
        if ways:
            yield f"Premium is brought to the current level by {', or by '.join(ways)}."
        elif factors:
            yield "Premium is taken to be at the current level already."
        if self.chosen.premium_trend:
            yield f"Premium is trended to {self.to} at {self.rates('premium.trend', self.chosen.premium_trend)}."
        if changed := [coverage.title for coverage in coverages if coverage.benefit_changes]:
            yield f"Losses of {_series(changed)} are brought to current benefits by the parallelogram method."

    def development(self, coverage: Coverage) -> Iterator[str]:
        chosen = self.chosen.of(coverage.id)
        kinds = [kind for kind in KINDS if f"{coverage.id}.{kind}.tail" in self.figures]
        for kind in kinds:
            how = chosen.development.get(kind) or DevelopmentSelections()
            yield from self._averages(f"{coverage.id}.{kind}", f"{coverage.title} {kind}", how)
            yield from self._curve_and_tail(f"{coverage.id}.{kind}", how)
        if not kinds:
            return
        if immature := [year for kind in kinds for year in self.numbers(f"{coverage.id}.{kind}.expected")]:
            ids = [f"{coverage.id}{part}.expected_loss_ratio" for part in ("", *(f".{kind}" for kind in kinds))]
            ratios = _series(self.figures[id].text for id in ids if id in self.figures)
            yield (
                f"The {_EXPECTED[chosen.ultimate.method]} method is used for {self.years(immature)}, "
                f"with an expected loss ratio of {ratios}."
            )
        weights = [(kind, self.figures.get(f"{coverage.id}.{kind}.weight")) for kind in kinds]
        if len(kinds) > 1 and chosen.ultimate.weights:
            yield f"The estimates are weighted {_series(f'{w.text} on {kind}' for kind, w in weights if w)}."
        elif len(kinds) > 1:
            yield "The incurred estimate is used; the paid one is shown for comparison."
        if typed := chosen.ultimate.typed:
            yield f"Ultimate losses are selected by judgement for {self.years(list(typed))}."

    def _averages(self, id: str, name: str, how: DevelopmentSelections) -> Iterator[str]:
        if not self.numbers(f"{id}.average"):
            yield f"{name} losses have one report, so there are no link ratios."
            return
        window = f"the latest {_count(how.years, 'link ratio')}" if how.years else "all link ratios"
        ends = [f"the {n} {end}" for n, end in ((how.drop_high, "highest"), (how.drop_low, "lowest")) if n]
        dropping = f", dropping {_series(ends).replace('the 1 ', 'the ')} where others remain" if ends else ""
        average = f"{_AVERAGES[how.average]} average of {window}"
        yield f"{name} losses are developed from the {average} at each step{dropping}."
        if excluded := sum(figure.mark == "excluded" for figure in self.under(f"{id}.link")):
            yield f"{_count(excluded, 'link ratio')} {'is' if excluded == 1 else 'are'} excluded first, and marked."

    def _curve_and_tail(self, id: str, how: DevelopmentSelections) -> Iterator[str]:
        fit = self.fit(f"{id}.curve.a")
        if fit and how.curve:
            anchor = f", anchored at a factor of 1 at step {fit.xs[-1]:g}" if how.curve.anchor else ""
            steps = f" of steps {listed(set(how.curve.steps))}" if how.curve.steps else ""
            curve = f"{fit.form} curve {equation_of(fit)}"
            yield f"The {curve} is fitted by least squares to the averages{steps} less 1{anchor}."
            if how.curve.from_step in self.numbers(f"{id}.selected"):
                yield f"Its factors replace the averages from step {how.curve.from_step} on."
        if how.factors:
            yield f"A factor is selected by judgement at step{'s' * (len(how.factors) > 1)} {listed(how.factors)}."
        tail = self.figures[f"{id}.tail"].text
        if how.tail is not None:
            yield f"The tail factor, {tail}, is selected by judgement."
        elif how.bondy is not None:
            yield f"The tail factor, {tail}, is by the Bondy method with a decay of {self.figures[f'{id}.bondy'].text}."
        elif fit:
            typed = any(factor.origin != "fitted" for factor in self.figures[f"{id}.tail"].inputs)
            factors = "typed and fitted" if typed else "fitted"
            yield f"The tail factor, {tail}, compounds the {factors} factors to report {fit.cutoff}."
        else:
            yield "No development is assumed after the last report."

    def rates(self, id: str, rate: TypedRate) -> str:
        """Such as `the selected rate of -4.80% a year, and then ...`."""
        if typed := self.figures.get(f"{id}.rate.1"):
            text = f"the {'assumed' if typed.origin == 'assumed' else 'selected'} rate of {typed.text} a year"
        else:
            text = f"the fitted rate of {self.figures[f'{id}.fit.annual'].text} a year"
        if rate.round_annual is not None:
            text += f" (as a factor rounded to {_count(rate.round_annual, 'decimal')})"
        for n in self.numbers(f"{id}.from"):
            size, start = self.figures[f"{id}.rate.{n}"], self.figures[f"{id}.from.{n}"]
            text += f", {'shifted by' if size.path.endswith('shift') else 'changing to'} {size.text} from {start.text}"
        return text

    def regression(self, id: str, subject: str, left_out: Sequence[int]) -> Iterator[str]:
        if fit := self.fit(f"{id}.fit.a"):
            years = [int(point.id.rpartition(".")[2]) for point in fit.arguments if isinstance(point, Figure)]
            omitted = {year for year in left_out if year in self.numbers(f"{id}.fitted")}
            r2 = self.figures[f"{id}.fit.r2"].text
            yield (
                f"{'A straight line' if fit.form == 'linear' else 'An exponential curve'} is fitted to {subject} of "
                f"{self.years([*years, *omitted])}{f', leaving out {listed(omitted)}' if omitted else ''}"
                f"{f' (R² {r2})' if r2 else ''}."
            )

    def is_of_severity(self, coverage: Coverage) -> bool:
        combined = self.under(f"{coverage.id}.trend.combined")
        return any(part.id.startswith("frequency.factor.") for figure in combined for part in figure.inputs)

    def frequency(self) -> Iterator[str]:
        assumed = self.figures["trend_to"].origin == "assumed"
        yield f"Experience is trended to {self.to}{', the average accident date of the rating period' * assumed}."
        if not any(map(self.is_of_severity, self.data.coverages)):
            return
        chosen = self.chosen.frequency
        yield from self.regression("frequency", "the claim frequencies", chosen.exclude_years if chosen else ())
        rates = self.rates("frequency", chosen or TypedRate())
        if "frequency.beyond_latest" in self.figures:
            yield f"Frequency follows its actual changes to the latest year, and is trended from there at {rates}."
        else:
            yield f"Frequency is trended from the midpoint of each year at {rates}."

    def trend(self, coverage: Coverage) -> Iterator[str]:
        id, chosen = f"{coverage.id}.trend", self.chosen.of(coverage.id).trend
        severity = self.is_of_severity(coverage)
        subject = f"{coverage.title} {'severity' if severity else 'loss'} ratios"
        meaning = " (loss ratio ÷ normalized frequency)" * severity
        yield from self.regression(id, f"the {subject}{meaning}", chosen.exclude_years)
        also = ", and by the frequency trend" * severity
        if f"{id}.annual.1" in self.figures:
            yield f"{subject} are trended at {self.rates(id, chosen)}{also}."
        elif self.numbers(f"{coverage.id}.trended"):
            yield f"Each year is trended by the fitted value at {self.to} over that at its own midpoint{also}."
        else:
            yield f"The fitted value at {self.to}, {self.figures[f'{id}.fitted.target'].text}, is the trended average."

    def indication(self) -> Iterator[str]:
        figures, chosen = self.figures, self.chosen
        averaged = figures[f"{self.data.coverages[0].id}.average"].inputs
        years = [int(figure.id.rpartition(".")[2]) for figure in averaged]
        weights = [figure.text for figure in self.under("indication.weight")]
        how = f"with weights of {_series(weights)}" if weights else "equally weighted"
        yield f"Page 1 uses {self.years(years)}{f', {how}' if len(set(years)) > 1 else ''}."
        yield f"At {self.to} the total loss ratio is {figures['total.trended_average'].text}."
        if chosen.adjustments:
            names = _series(f"“{adjustment.name}”" for adjustment in chosen.adjustments)
            yield f"Adjusted by coverage for {names}, it is {figures['total.indicated'].text}."
        for n, adjustment in enumerate(chosen.overall_adjustments, 1):
            yield f"The total is multiplied by {figures[f'indication.adjustment.{n}'].text} for “{adjustment.name}”."
        if adjusting := figures.get("indication.expense.loss_adjustment"):
            yield f"Loss adjustment expense adds {adjusting.text} of losses."
        if fixed := figures.get("indication.expense.fixed"):
            yield f"Fixed expense adds {fixed.text} of premium."
        if (permissible := figures["indication.permissible_loss_ratio"]).value != 1:
            assumed = "an assumed" if permissible.origin == "assumed" else "a"
            yield f"The result is divided by {assumed} permissible loss ratio of {permissible.text}."
        if weight := figures.get("indication.credibility"):
            complement = figures["indication.credibility.complement"].text
            yield f"It is given a credibility of {weight.text}, against a complement of {complement}."
        yield f"The indicated change is {figures['indication.change'].text}."
        if proposed := figures.get("indication.proposed_change"):
            yield f"The proposed change is {proposed.text}."
        if self.data.industry_groups:
            yield "It is spread to each industry group by its anticipated over its current collectible premium ratio."

    def rounding(self) -> Iterator[str]:
        if self.chosen.rounding == "full":
            yield "Nothing is rounded before it is printed, so a printed line may not foot in its last digit."
        else:
            yield "Ratios and factors are rounded to four decimals, and amounts to whole dollars, before later use."
            yield "Fitted coefficients, annual factors, trend periods and derived frequencies are carried unrounded."
