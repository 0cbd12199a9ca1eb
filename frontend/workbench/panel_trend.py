"""Controls for rates of trend."""

from html import escape

from frontend.workbench.controls import Controls, Edits, Slider, button, folded, group, removal
from frontend.workbench.entries import entry_text
from frontend.workbench.structure import rows_at
from ratemaking.figures.expression import Call, Fit

RATES = (-15, 15, 0.1)


def rate_controls(controls: Controls, path: str, id: str) -> list[str]:
    """The annual rate, with the fitted one beside it, and the number of points."""
    fitted, slope = controls.figure(f"{id}.fit.annual"), controls.figure(f"{id}.fit.b")
    typed, hint, resting, shown = controls.value(f"{path}.annual") is not None, "", "0", ""
    if fitted and not fitted.blank:
        resting, shown = entry_text("percent", fitted.value), fitted.text.removesuffix("%")
        hint = f'<span class="fitted">Fitted {escape(fitted.text)}</span>'
        if typed:
            hint = button(f"Use the fitted {fitted.text}", removal(f"{path}.annual"))
    fit = slope.formula.arguments[0] if slope and isinstance(slope.formula, Call) else None
    points = f"{max(fit.xs):g}" if isinstance(fit, Fit) else ""
    return [
        controls.entry(f"{path}.annual", "Trend", "percent", shown, Slider(*RATES, resting), hint),
        controls.entry(f"{path}.points", "Points fitted", "whole", points),
    ]


def change_controls(controls: Controls, path: str) -> list[str]:
    rows = []
    for index in range(len(rows_at(controls.document, f"{path}.changes"))):
        at = f"{path}.changes.{index}"
        fields = [
            controls.entry(f"{at}.from", f"Change {index + 1} from", "date", "M/D/YYYY"),
            controls.entry(f"{at}.annual", f"Change {index + 1} new rate", "percent"),
            controls.entry(f"{at}.shift", f"Change {index + 1} shift", "percent"),
        ]
        rows.append(controls.row(at, f"change {index + 1}", fields))
    start = {"from": controls.value("effective_date")} if not rows else {}
    return [*rows, controls.adder(f"{path}.changes", "Change the trend at a date", {**start, "shift": 0})]


def _refinements(controls: Controls, path: str) -> list[str]:
    return [
        controls.entry(f"{path}.exclude_years", "Years left out", "wholes", "none"),
        controls.entry(f"{path}.round_annual", "Round factor to decimals", "whole", "no"),
        *change_controls(controls, path),
    ]


def _refined(controls: Controls, path: str) -> bool:
    return any(controls.value(f"{path}.{key}") for key in ("exclude_years", "changes"))


def frequency_group(controls: Controls) -> str:
    controls.owner, path = "Frequency", "selections.frequency"
    history = controls.choice(f"{path}.history", "History", {"trended": "Trended", "actual": "Actual"}, "trended")
    more = folded(path, "Trend options", [history, *_refinements(controls, path)], _refined(controls, path))
    own = controls.error(path, [problem.message for problem in controls.problems if problem.path == path])
    return group("frequency", "Frequency", [*rate_controls(controls, path, "frequency"), own, more])


def trend_options(controls: Controls, path: str) -> str:
    def also(key: str, value: str, other: str, clashing: str) -> Edits:
        """Choosing one also lets go of another that it could not stand with."""
        cleared = removal(f"{path}.{other}") if controls.value(f"{path}.{other}") == clashing else []
        return [{"path": f"{path}.{key}", "value": value}, *cleared]

    subjects = {"": "Automatic", "severity": "Severity", "loss_ratio": "Loss ratio"}
    curves = {"exponential": "Exponential", "linear": "Linear"}
    ways = {
        "": "Automatic",
        "annual_factor": "Annual factor",
        "fitted_ratio": "Fitted ratio",
        "projection": "Projection",
    }
    severity = {"severity": also("of", "severity", "apply", "projection")}
    linear = {"linear": also("curve", "linear", "apply", "annual_factor")}
    projection = {"projection": also("apply", "projection", "of", "severity")}
    parts = [
        controls.choice(f"{path}.of", "Trend of", subjects, edits=severity),
        controls.choice(f"{path}.curve", "Trend curve", curves, "exponential", linear),
        controls.choice(f"{path}.apply", "Applied by", ways, edits=projection),
        *_refinements(controls, path),
    ]
    return folded(path, "Trend options", parts, _refined(controls, path))
