"""The trend summary: loss ratios fitted with 3 to 10 points, linear and exponential."""

from collections.abc import Sequence

from ratemaking.exhibits.context import Context, listed
from ratemaking.exhibits.loss_ratios import Experience
from ratemaking.figures.expression import ONE, Constant, Fit, average, total

POINTS = range(3, 11)
CURVES = ("linear", "exponential")


def summarize(context: Context, experiences: Sequence[Experience], last: int) -> None:
    sheet, to = context.sheet, context.to
    ahead = context.target - context.midpoint(last)
    for points in POINTS:
        years, xs, n = range(last - points + 1, last + 1), tuple(range(1, points + 1)), str(points)
        x = Constant(points) + ahead
        as_filed, true_period = ONE / x, ONE / (Constant((points - 1) / 2) + ahead)
        for experience in experiences:
            values = [experience.ratios[year] for year in years if year in experience.ratios]
            if len(values) < points:
                continue
            id, name = f"{experience.coverage.id}.summary", experience.coverage.name
            mean = sheet.ratio(f"{id}.average.{n}", f"{name} {n}-year average loss ratio", average(values))
            for curve in CURVES:
                fit, at, label = Fit(curve, xs, values), f"{id}.{curve}", f"{name} {n}-point {curve}"
                trended = sheet.ratio(f"{at}.trended.{n}", f"{label} loss ratio at {to}", fit.at(x), "ratio", "fitted")
                factor = sheet.ratio(f"{at}.factor.{n}", f"{label} trend factor", trended / mean)
                sheet.ratio(f"{at}.annual_as_filed.{n}", f"{label} annual factor, as filed", factor**as_filed)
                sheet.ratio(f"{at}.annual.{n}", f"{label} annual factor, true period", factor**true_period)
                sheet.ratio(f"{at}.r2.{n}", f"{label} R²", fit.r2, "ratio", "fitted")
    for experience in experiences:
        _explain_blanks(context, experience, last)

    for line in ("average", *(f"{curve}.trended" for curve in CURVES)):
        for points in POINTS:
            parts = [part for e in experiences if (part := sheet.get(f"{e.coverage.id}.summary.{line}.{points}"))]
            if len(parts) == len(experiences):
                label = f"Total {points}-point {line.replace('.', ' ')} loss ratio"
                sheet.ratio(f"total.summary.{line}.{points}", label, total(parts))


def _explain_blanks(context: Context, experience: Experience, last: int) -> None:
    sheet, coverage = context.sheet, experience.coverage
    shown = [n for n in POINTS if sheet.get(f"{coverage.id}.summary.average.{n}")]
    if not shown:
        return
    said = f"{coverage.name} trend summary:"
    if zeros := [year for year, ratio in experience.ratios.items() if year > last - shown[-1] and ratio.value <= 0]:
        message = f"{said} exponential fits that reach {listed(zeros)} are blank, as its loss ratio is not above zero."
        sheet.warn(coverage.data_path, message)
    if falling := [n for n in shown if sheet[f"{coverage.id}.summary.linear.annual_as_filed.{n}"].blank]:
        sheet.warn(
            coverage.data_path,
            f"{said} with {listed(falling)} points the line falls to zero, so its annual factors are blank.",
        )
