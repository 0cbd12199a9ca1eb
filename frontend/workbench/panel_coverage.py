"""One coverage's controls: its trend, the development of each triangle, and its ultimates."""

from typing import Any

from frontend.workbench.controls import Controls, Slider, button, folded, group, removal
from frontend.workbench.grids import coverage_name
from frontend.workbench.panel_trend import rate_controls, trend_options
from frontend.workbench.structure import mapping_at, source_of
from ratemaking.document.fields import KINDS, LAST_CUTOFF
from ratemaking.exhibits.tail import DEFAULT_EXTENSION
from ratemaking.exhibits.ultimates import METHODS

AVERAGES = {"volume": "Volume", "simple": "Simple", "geometric": "Geometric"}
CURVES = {"": "No curve", "power": "Power", "reciprocal": "Reciprocal", "exponential": "Exponential"}
SLIDER_REACH = 30


def coverage_group(controls: Controls, coverage: dict[str, Any]) -> str:
    id, name = str(coverage.get("id")), coverage_name(coverage)
    path, kinds = f"selections.coverages.{id}", [kind for kind in KINDS if source_of(coverage) in (kind, "both")]
    controls.owner = name
    main, folds = rate_controls(controls, f"{path}.trend", f"{id}.trend"), [trend_options(controls, f"{path}.trend")]
    for kind in kinds:
        at, figures = f"{path}.development.{kind}", f"{id}.{kind}"
        prefix = f"{kind.title()} " if len(kinds) > 1 else ""
        curved = controls.value(f"{at}.curve") is not None
        controls.owner = name
        form = controls.choice(
            f"{at}.curve.form",
            f"{prefix}tail curve".capitalize(),
            CURVES,
            "power" * curved,
            {"": removal(f"{at}.curve")},
        )
        main.append(_cutoff(controls, at, figures, f"{prefix}cutoff".capitalize()) if curved else form)
        controls.owner = f"{name} {prefix.lower()}".strip()
        parts = [*_averaging(controls, at), *([form, *_curve(controls, f"{at}.curve")] if curved else [])]
        parts += [
            controls.entry(f"{at}.tail", "Typed tail", "ratio"),
            controls.entry(f"{at}.bondy", "Bondy tail, decay", "ratio", hint="0.5 repeats the last factor"),
        ]
        typed = any(controls.value(f"{at}.{key}") for key in ("tail", "bondy", "factors"))
        folds.append(folded(at, f"{prefix}development and tail".capitalize(), parts, typed))
    controls.owner = name
    if kinds:
        folds.append(_ultimates(controls, f"{path}.ultimate", len(kinds) > 1))
    return group(f"coverage.{id}", name, main + folds)


def _cutoff(controls: Controls, path: str, id: str, label: str) -> str:
    last = 1
    while controls.figure(f"{id}.to_ultimate.{last + 1}"):
        last += 1
    default, tail = str(last + DEFAULT_EXTENSION), controls.figure(f"{id}.tail")
    slider = Slider(last, min(last + SLIDER_REACH, LAST_CUTOFF), 1, default)
    hint = f'Tail <span class="{tail.origin}">{tail.text}</span>' if tail else ""
    return controls.entry(f"{path}.curve.cutoff", label, "whole", default, slider, hint)


def _averaging(controls: Controls, path: str) -> list[str]:
    parts = [
        controls.choice(f"{path}.average", "Average", AVERAGES, "volume"),
        controls.entry(f"{path}.years", "Latest years", "whole", "all"),
        controls.entry(f"{path}.drop_high", "Highs dropped", "whole", "0"),
        controls.entry(f"{path}.drop_low", "Lows dropped", "whole", "0"),
        controls.entry(f"{path}.excluded_diagonals", "Diagonals excluded", "wholes", "none", hint="By calendar year"),
    ]
    at = f"{path}.excluded"
    if excluded := mapping_at(controls.document, at):
        count = sum(len(steps) for steps in excluded.values() if isinstance(steps, list))
        restore = button(f"Restore all {count}", removal(at)).replace(
            "<button", f"<button {controls.attributes(at, 'Restore the excluded ratios')}", 1
        )
        parts.append(controls.field(at, "Excluded ratios", restore))
    return parts


def _curve(controls: Controls, path: str) -> list[str]:
    return [
        controls.tick(f"{path}.anchor", "Anchor at the cutoff"),
        controls.entry(f"{path}.steps", "Fit to steps", "wholes", "all"),
        controls.entry(f"{path}.from_step", "Use from step", "whole", "1"),
        controls.tick(f"{path}.compare", "Compare the forms"),
    ]


def _ultimates(controls: Controls, path: str, blended: bool) -> str:
    parts, method = [], controls.value(f"{path}.method") or "development"
    if blended:
        unweighted = not controls.value(f"{path}.weights")
        for kind in KINDS:
            default = "1" if unweighted and kind == KINDS[0] else "0"
            parts.append(controls.entry(f"{path}.weights.{kind}", f"{kind.title()} weight", "ratio", default))
        parts.append(
            controls.error(f"{path}.weights", [p.message for p in controls.problems if p.path == f"{path}.weights"])
        )
    # A method's own settings go with it, or they would linger with no effect.
    unused = {
        "development": ("method", "immature_years", "expected_loss_ratio", "expected_trend"),
        "cape_cod": ("expected_loss_ratio",),
    }
    edits = {
        key: [{"path": f"{path}.method", "value": key}, *(edit for name in names for edit in removal(f"{path}.{name}"))]
        for key, names in unused.items()
    }
    parts.append(controls.choice(f"{path}.method", "Method", METHODS, "development", edits))
    if method == "bornhuetter_ferguson":
        parts.append(controls.entry(f"{path}.expected_loss_ratio", "Expected loss ratio", "ratio"))
    if method != "development":
        parts.append(controls.entry(f"{path}.immature_years", "For the latest years", "whole", "all"))
        parts.append(controls.entry(f"{path}.expected_trend", "Trend of expected ratio", "percent", "0"))
    parts.append('<p class="hint">Ultimates can be typed at the foot of the Loss ratios tab.</p>')
    return folded(path, "Ultimates", parts, bool(controls.value(path)))
