"""The figures of the classes, of their groups, and of the step as a whole."""

from collections.abc import Sequence

from ratemaking.figures.formats import Format
from ratemaking.figures.lines import Line, Owner
from ratemaking.steps.classes.selections import PATH

CLASS = Owner("class", "Class", PATH)
ALL_CLASSES = Owner("indication.classes", "All classes", PATH)
KINDS_OF_OWNER = ("class", "pool", "classes")
# The first words of what follows a code in an id.
ID_WORDS: set[str] = set()


# A pure premium may be a few cents, which four decimals would distort. So no line here is rounded as printed.
def _of_class(pattern: str, label: str, format: Format = "ratio", shaped_by: Sequence[str] = ()) -> Line:
    ID_WORDS.add(pattern.partition(".")[0])
    label = f"Class {{code}} {label}"
    return Line("class", f"{{code}}.{pattern}", label, format, rounded=False, shaped_by=shaped_by, many=True)


def _of_pool(pattern: str, label: str, format: Format = "ratio") -> Line:
    return Line("pool", pattern, f"{{name}}: {label}", format, rounded=False)


def _of_all(pattern: str, label: str, format: Format = "ratio") -> Line:
    return Line("classes", pattern, label, format, rounded=False)


CURRENT = _of_class("current", "current loss cost", "number")
PAYROLL = _of_class("payroll.{year}", "payroll, {year}", "dollars")
TOTAL_PAYROLL = _of_class("payroll", "payroll", "dollars", ["years"])
LOSSES = _of_class("losses.{part}.{year}", "reported losses, {title}, {year}", "dollars")
ADJUSTED = _of_class("adjusted.{part}", "adjusted losses, {title}", "dollars")
UNDERLYING = _of_class("underlying.{part}", "underlying pure premium, {title}")
EXPECTED = _of_class("expected.{part}", "expected losses, {title}", "dollars")
PRESENT = _of_class("present.{part}", "present pure premium on level, {title}")
INDICATED = _of_class("indicated.{part}", "indicated pure premium, {title}")
WITHIN = _of_class("within.{part}", "squares between its years, {title}", "number")
BETWEEN = _of_class("between.{part}", "square from its group, {title}", "number")
CONCENTRATION = _of_class("concentration.{part}", "expected losses × their share, {title}", "number")
CREDIBILITY = _of_class("credibility.{part}", "credibility, {title}", shaped_by=["full_standard"])
NATIONAL = _of_class("national.{part}", "national pure premium, {title}")
NATIONAL_LOSSES = _of_class("national_losses.{part}", "losses at the national pure premium, {title}", "dollars")
NATIONAL_EXPECTED = _of_class("national_expected.{part}", "expected losses beside the national, {title}", "dollars")
NATIONAL_ON_LEVEL = _of_class("national_on_level.{part}", "national pure premium on level, {title}")
NATIONAL_CREDIBILITY = _of_class("national_credibility.{part}", "national credibility, {title}")
FORMULA = _of_class("formula.{part}", "formula pure premium, {title}")
TOTAL_INDICATED = _of_class("indicated", "indicated pure premium")
INDICATED_CHANGE = _of_class("indicated_change", "change on its own experience alone", "change")
TOTAL_FORMULA = _of_class("formula", "formula pure premium")
LOWER = _of_class("lower", "lower swing limit")
UPPER = _of_class("upper", "upper swing limit")
LIMITED = _of_class("limited", "corrected pure premium, within its limits")
LOADING = _of_class("loading", "flat loading", "number")
LOSS_COST = _of_class("loss_cost", "loss cost", "number")
CHANGE = _of_class("change", "change", "change")
RATE = _of_class("rate", "rate", "number")
MINIMUM_PREMIUM = _of_class("minimum_premium", "minimum premium", "dollars")
AT_CURRENT = _of_class("at_current", "latest payroll at the current loss cost", "dollars")
AS_TESTED = _of_class("as_tested", "latest payroll at the corrected pure premium", "dollars")
AT_PROPOSED = _of_class("at_proposed", "latest payroll at the proposed loss cost", "dollars")

LEVEL = _of_pool("level", "change in level, as a factor")
POOL_ADJUSTED = _of_pool("adjusted.{part}", "adjusted losses, {title}", "dollars")
SHARE = _of_pool("share.{part}", "share of adjusted losses, {title}")
POOL_EXPECTED = _of_pool("expected.{part}", "expected losses, {title}", "dollars")
BALANCE = _of_pool("balance.{part}", "balancing factor, {title}")
NATIONAL_BALANCE = _of_pool("national_balance.{part}", "national balancing factor, {title}")
WITHIN_VARIANCE = _of_pool("within.{part}", "variance within classes, {title}", "number")
BETWEEN_VARIANCE = _of_pool("between.{part}", "variance between classes, {title}", "coefficient")
HALF_CREDIBLE = _of_pool("k.{part}", "expected losses that are half credible, {title}", "dollars")
LOWEST = _of_pool("lowest", "lower swing limit, as a factor")
HIGHEST = _of_pool("highest", "upper swing limit, as a factor")
POOL_AT_CURRENT = _of_pool("at_current", "latest payroll at current loss costs", "dollars")
TARGET = _of_pool("target", "target", "dollars")
CORRECTION = _of_pool("correction", "test correction", "coefficient")
CHECK = _of_pool("check", "corrected total over the target", "coefficient")
POOL_AT_PROPOSED = _of_pool("at_proposed", "latest payroll at proposed loss costs", "dollars")
TARGET_CHANGE = _of_pool("target_change", "target change", "change")
ACHIEVED_CHANGE = _of_pool("achieved_change", "change achieved", "change")

DEVELOPMENT = _of_all("development.{part}.{year}", "Class losses, {title}: development factor, {year}")
TREND = _of_all("trend.{part}.{year}", "Class losses, {title}: trend factor, {year}")
FACTOR = _of_all("factor.{part}.{year}", "Class losses, {title}: factor, {year}")
EXCESS = _of_all("excess.{part}", "Class losses, {title}: excess loading", "percent")
FULL_STANDARD = _of_all("full_standard.{part}", "Class full standard, {title}", "dollars")
EXPONENT = _of_all("exponent", "Class credibility exponent")
MOST_NATIONAL = _of_all("national_credibility", "Most national credibility")
SWING = _of_all("swing", "Swing limit", "percent")
MULTIPLIER = _of_all("multiplier", "Loss cost multiplier")
EXPENSE_CONSTANT = _of_all("expense_constant", "Expense constant", "dollars")
MINIMUM_FACTOR = _of_all("minimum_factor", "Minimum premium factor", "count")
HIGHEST_MINIMUM = _of_all("highest_minimum", "Highest minimum premium", "dollars")
