"""The exhibits' charts as native charts."""

from math import floor
from typing import Any

from ratemaking.figures.expression import Expression, Figure
from ratemaking.figures.formats import Format
from ratemaking.figures.layout import Chart, Series
from ratemaking.formats.package import drawing
from ratemaking.formats.workbook.bars import add_bars
from ratemaking.formats.workbook.chart_data import ChartData, Entry, Live
from ratemaking.formats.workbook.formulas import LONGEST_FORMULA, Formulas, number
from ratemaking.formats.workbook.labels import Labels
from ratemaking.formats.workbook.plan import CHART_DATA, Place, Plan
from ratemaking.formats.workbook.styles import FONT, GREY

_TEXT = {"name": FONT, "size": 8, "bold": False}
_SHAPES = ("circle", "square", "triangle", "x", "star", "plus")
_LINES: dict[str, dict[str, Any]] = {
    "actual": {"width": 0.75},
    "fitted": {"width": 2},
    "projected": {"width": 1.5, "dash_type": "dash"},
    "compared": {"width": 1, "dash_type": "square_dot"},
    "band": {"width": 0.75, "dash_type": "square_dot"},
}
_NONE = {"type": "none"}


def _digits(axis: drawing.Axis, format: Format) -> str:
    decimals = axis.decimals(format)
    return f"0{'.' * bool(decimals)}{'0' * decimals}{'%' * drawing.is_percentage(format)}"


class Charts:
    def __init__(self, book: Any, data: ChartData, plan: Plan, labels: Labels) -> None:
        self.book, self.data, self.plan, self.labels = book, data, plan, labels

    def draw(self, chart: Chart, live: bool) -> Any:
        xs, ys = drawing.x_axis(chart), drawing.y_axis(chart)
        across = self._axis(chart.x_title) | {"major_gridlines": {"visible": False}}
        up = self._axis(chart.y_title) | {"num_format": _digits(ys, chart.y_format)}
        up["major_gridlines"] = {"visible": True, "line": {"color": "#E3E3E3"}}
        styles = {series.style for series in chart.series}
        # A live chart finds its own scale, so that no figure moves out of it.
        if chart.log_y:
            up |= {"log_base": 10, "num_format": "General"}
        elif "area" in styles or not live:
            up |= {"min": ys.low, "max": ys.high, "major_unit": ys.step}
        if "bar" in styles:
            drawn = self.book.add_chart({"type": "bar" if chart.sideways else "column", "subtype": "stacked"})
            unnamed, count = add_bars(drawn, chart, self.data)
            across |= {"reverse": chart.sideways, "major_tick_mark": "none"}
            up |= {"label_position": "high"} if chart.sideways else {}
        elif chart.categories:
            drawn = self.book.add_chart({"type": "line"})
            unnamed, count = [], self._add_category_lines(drawn, chart)
        else:
            drawn = self.book.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
            named = self._add_lines(drawn, chart, live)
            unnamed, count = [n for n, shown in enumerate(named) if not shown], sum(named)
            across |= {"min": floor(xs.low / xs.step + 0.5) * xs.step, "major_unit": xs.step}
            across |= {"num_format": _digits(xs, chart.x_format), "crossing": "min"}
            if chart.last_tick is not None:
                across["num_format"] = f'[<={number(chart.last_tick)}]0;""'
            up["crossing"] = "min"
        drawn.set_x_axis(up if chart.sideways and "bar" in styles else across)
        drawn.set_y_axis(across if chart.sideways and "bar" in styles else up)
        title = f"{chart.title} († as exported)" if "area" in styles else chart.title
        drawn.set_title({"name": self.data.name(title), "name_font": {**_TEXT, "size": 10, "bold": True}})
        legend = {"position": "bottom", "font": _TEXT, "delete_series": unnamed}
        drawn.set_legend(legend if count > 1 else {"none": True})
        drawn.set_chartarea({"border": {"color": "#CCCCCC"}})
        return drawn

    def _axis(self, title: str) -> dict[str, Any]:
        axis = {"num_font": _TEXT, "line": {"color": GREY}, "label_position": "low"}
        return axis | ({"name": self.data.name(title), "name_font": _TEXT} if title else {})

    def _add_category_lines(self, drawn: Any, chart: Chart) -> int:
        colours, groups = drawing.colours_of(chart), drawing.groups_of(chart)
        categories = self.data.values(chart.categories)
        for series in chart.series:
            values = self.data.values([*map(dict(series.values).get, range(len(chart.categories)))])
            look = _look(series, colours[series.group], groups[series.group])
            drawn.add_series({"name": self.data.name(series.name), "categories": categories, "values": values, **look})
        return len(chart.series)

    def _add_lines(self, drawn: Any, chart: Chart, live: bool) -> list[bool]:
        """Gives, for each series added, whether the legend names it."""
        named: list[bool] = []

        def add(name: Live | str, xs: list[Entry], ys: list[Entry], shown: bool, **look: Any) -> None:
            cells = {"name": self.data.name(name), "categories": self.data.values(xs), "values": self.data.values(ys)}
            drawn.add_series({**cells, "marker": _NONE, **look})
            named.append(shown)

        colours, groups = drawing.colours_of(chart), drawing.groups_of(chart)
        moving = self._trend_date_x(chart) if live else {}
        for series in chart.series:
            look = _look(series, colours[series.group], groups[series.group])
            if series.style == "band" and (spans := drawing.spans(series)):
                for edge in (1, 2):
                    add(series.name, [span[0] for span in spans], [span[edge] for span in spans], edge == 1, **look)
            elif series.style != "area" and series.values:
                points = [(x, y) for x, y in series.points if not (isinstance(y, Expression) and y.blank) and y == y]
                xs = _following(series, [x for x, _ in points], moving)
                # With many series, the legend has room only for one entry for each colour.
                shown = len(chart.series) <= 8 or series.style == "actual"
                add(series.name, xs, [self._entry(y, live) for _, y in points], shown, **look)
        if corners := [at for s in chart.series if s.style == "area" for at in (*s.values, (None, None))]:
            add("Levels", [x for x, _ in corners], [y for _, y in corners], False, line={"color": GREY, "width": 0.75})
        if chart.labels:
            captions = [{"value": text} for *_, text in chart.labels]
            font = {**_TEXT, "size": 7, "rotation": -90}
            look = {"data_labels": {"value": True, "position": "center", "custom": captions, "font": font}}
            add(
                "Labels",
                [at[0] for at in chart.labels],
                [at[1] for at in chart.labels],
                False,
                line={"none": True},
                **look,
            )
        heights = [y for series in chart.series for _, y in series.values]
        for x, caption in chart.markers:
            text, formula = self.labels.live(caption) if live else (caption, "")
            rule = {"color": GREY, "width": 0.75, "dash_type": "long_dash"}
            at = moving.get(x, x)
            add(Live(formula, text) if formula else text, [at, at], [min(heights), max(heights)], True, line=rule)
        return named

    def _trend_date_x(self, chart: Chart) -> dict[float, Live]:
        """The x that stands for the trend date, with the formula that moves it."""
        date = self.labels.figures["trend_to"]
        position = self.labels.figures["trend_to.position"]
        return {
            x: Live(f"={self.plan.home(position).absolute}-{number(round(position.value - x, 9))}", x)
            for x, caption in chart.markers
            if caption == date.text
        }

    def _entry(self, y: Expression | float, live: bool) -> Entry:
        if not isinstance(y, Expression):
            return y
        if not live:
            return y.value
        if isinstance(y, Figure):
            return Live(f"={self.plan.home(y).absolute}", y.value)
        formula = Formulas(self.plan, Place(CHART_DATA, 0, 0)).text(y)
        return Live(f"={formula}", y.value) if len(formula) < LONGEST_FORMULA else y.value


def _following(series: Series, xs: list[float], moving: dict[float, Live]) -> list[Entry]:
    """A projection stretches with the trend date, and its end moves with it. A year that lies there stays."""
    end = moving.get(xs[-1])
    if end is None or series.style in ("actual", "fitted"):
        return list(xs)
    first = number(xs[0])
    shares = [(x - xs[0]) / (xs[-1] - xs[0]) if xs[-1] != xs[0] else 1.0 for x in xs]
    formulas = (f"={first}+{number(round(share, 9))}*({end.formula[1:]}-{first})" for share in shares)
    return [*map(Live, formulas, xs[:-1]), end]


def _look(series: Series, colour: str, group: int) -> dict[str, Any]:
    line = {"color": colour, **_LINES[series.style]} if series.style in _LINES else {"none": True}
    shape, size = {"actual": (_SHAPES[group % len(_SHAPES)], 5), "selected": ("diamond", 9)}.get(series.style, ("", 0))
    marker = {"type": shape, "size": size, "fill": {"color": colour}, "border": {"color": colour}}
    return {"line": line, "marker": marker if shape else _NONE}
