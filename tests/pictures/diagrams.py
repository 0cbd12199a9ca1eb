"""Draw the manual's diagrams, with the engine's figures for made-up data: `python -m tests.pictures.diagrams`."""

from html import escape

from ratemaking import calculate
from tests.pictures.stage import PICTURES, report

WIDTH = 760
MOST_BYTES = 20_000
INK, MUTED, RULE = "#1c2430", "#59636f", "#aab3bd"
BLUE, PALE_BLUE, BROWN, PALE_BROWN = "#1d5a96", "#dbe7f3", "#92500f", "#fbe9d3"


class Drawing:
    """On its own white card, so that it reads on a dark page too."""

    def __init__(self, title, height):
        self.parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}"'
            ' font-family="Helvetica, Arial, sans-serif" font-size="14">',
            f"<title>{escape(title)}</title>",
        ]
        self.add("rect", x=0.5, y=0.5, width=WIDTH - 1, height=height - 1, rx=8, fill="white", stroke=RULE)

    def add(self, tag, content="", **attributes):
        written = " ".join(f'{name.replace("_", "-")}="{value}"' for name, value in attributes.items())
        self.parts.append(f"<{tag} {written}>{escape(content)}</{tag}>")

    def text(self, x, y, words, colour=INK, anchor="middle", **look):
        self.add("text", words, x=x, y=y, fill=colour, text_anchor=anchor, **look)

    def shape(self, corners, fill, stroke="none", **look):
        self.add("polygon", points=" ".join(f"{x},{y}" for x, y in corners), fill=fill, stroke=stroke, **look)

    def box(self, left, top, right, bottom, fill, stroke, **look):
        self.shape([(left, top), (right, top), (right, bottom), (left, bottom)], fill, stroke, **look)

    def line(self, start, end, colour, **look):
        self.add("line", x1=start[0], y1=start[1], x2=end[0], y2=end[1], stroke=colour, **look)

    def arrow(self, left, right, y, colour):
        self.line((left, y), (right - 6, y), colour, stroke_width=2)
        self.shape([(right, y), (right - 10, y - 5), (right - 10, y + 5)], colour)

    def save(self, name):
        path = PICTURES / f"{name}.svg"
        path.write_text("\n".join([*self.parts, "</svg>\n"]), "utf-8")
        report(path, MOST_BYTES)


def figures_of(coverage, years, selections=None, **data):
    data |= {"basis": "accident_year", "coverages": [{"id": "all", **coverage}]}
    data["years"] = [{"year": year, "premium": 2500} for year in years]
    document = {"effective_date": "2026-04-01", "data": data, "selections": {"coverages": {"all": selections or {}}}}
    return calculate(document).all


def triangle():
    rows = {2021: [1000, 1500, 1800, 1890], 2022: [1100, 1650, 1980], 2023: [1200, 1800], 2024: [1300]}
    amounts = {"triangles": {"incurred": {str(year): row for year, row in rows.items()}}}
    figures = figures_of(amounts, rows, {"development": {"incurred": {"tail": 1.02}}})
    drawing = Drawing("A loss triangle, with its latest diagonal, steps and tail", 360)
    reports, ultimate = [190, 305, 420, 535], 685
    drawing.text(70, 42, "Accident year", font_weight="bold")
    drawing.text(ultimate, 42, "Ultimate", font_weight="bold")
    for number, x in enumerate(reports, 1):
        drawing.text(x, 32, f"Report {number}", font_weight="bold")
        drawing.text(x, 50, f"{12 * number} months", MUTED)
    for place, (year, row) in enumerate(rows.items()):
        top = 62 + 42 * place
        drawing.text(70, top + 23, str(year))
        for number, x in enumerate(reports, 1):
            edges = (x - 53, top, x + 53, top + 36)
            if number > len(row):
                drawing.box(*edges, "none", RULE, stroke_dasharray="4 4")
                continue
            drawing.box(*edges, *((PALE_BLUE, BLUE) if number == len(row) else ("none", RULE)))
            drawing.text(x, top + 23, f"{row[number - 1]:,}")
        drawing.box(ultimate - 53, top, ultimate + 53, top + 36, PALE_BROWN, BROWN)
        drawing.text(ultimate, top + 23, figures[f"all.ultimate.{year}"].text)
    for step, (left, right) in enumerate(zip(reports, [*reports[1:], ultimate], strict=True), 1):
        is_tail = right == ultimate
        colour = BROWN if is_tail else INK
        drawing.arrow(left + 5, right - 5, 244, colour)
        drawing.text((left + right) / 2, 266, "Tail" if is_tail else f"Step {step}", colour, font_weight="bold")
        factor = figures["all.incurred.tail" if is_tail else f"all.incurred.selected.{step}"]
        drawing.text((left + right) / 2, 285, f"× {factor.text}", colour)
    drawing.box(26, 302, 44, 316, PALE_BLUE, BLUE)
    drawing.text(52, 314, "The latest diagonal: each year as it stood on 12/31/2024", anchor="start")
    drawing.box(470, 302, 488, 316, "none", RULE, stroke_dasharray="4 4")
    drawing.text(496, 314, "Not yet known", anchor="start")
    product = f"1,300 × {figures['all.incurred.to_ultimate.1'].text} = {figures['all.ultimate.2024'].text}"
    drawing.text(26, 342, f"2024 has every step and the tail to come: {product}", anchor="start")
    drawing.text(734, 342, "Synthetic amounts; assumed tail", MUTED, "end", font_size=12)
    drawing.save("triangle")


def parallelogram():
    years = (2021, 2022, 2023)
    ratios = {"loss_ratios": {str(year): 1 for year in years}}
    figures = figures_of(ratios, years, rate_changes=[{"date": "2021-07-01", "change": 0.1}])
    drawing = Drawing("The on-level parallelogram of a 10% rate change on July 1, 2021", 372)
    top, bottom = 62, 252

    def x(year):
        return 160 + 190 * (year - years[0])

    drawing.text(26, 30, "Rates rise 10% for annual policies written from 7/1/2021", anchor="start", font_weight="bold")
    drawing.text(734, 30, "A synthetic change", MUTED, "end", font_size=12)
    drawing.shape([(x(2021.5), bottom), (x(2022.5), top), (x(2024), top), (x(2024), bottom)], PALE_BLUE)
    for year in years:
        middle = x(year + 0.5)
        drawing.box(x(year), top, x(year + 1), bottom, "none", MUTED)
        drawing.text(middle, top - 8, f"Earned in {year}")
        drawing.text(middle, 322, f"{figures[f'premium.rate_levels.average.{year}'].value:.4f}")
        drawing.text(middle, 348, figures[f"premium.rate_level.{year}"].text, font_weight="bold")
    drawing.line((x(2021.5), bottom), (x(2022.5), top), BLUE, stroke_width=2.5)
    drawing.text(x(2021.5), bottom + 20, "7/1/2021", BLUE, font_weight="bold")
    for year, y, words, colour in (
        (2021.4, 150, "7/8 at 1.00", INK),
        (2021.81, 245, "1/8 at 1.10", BLUE),
        (2022.19, 78, "1/8 at 1.00", INK),
        (2022.6, 172, "7/8 at 1.10", BLUE),
        (2023.5, 162, "All at 1.10", BLUE),
    ):
        drawing.text(x(year), y, words, colour, font_size=13)
    for y, words in ((top + 10, "Policy expires"), (162, "Share of its term"), (bottom, "Policy is written")):
        drawing.text(150, y, words, MUTED, "end")
    drawing.line((26, 296), (734, 296), RULE)
    drawing.text(26, 322, "Average level", anchor="start")
    drawing.text(26, 348, "Factor: 1.10 ÷ average", anchor="start", font_weight="bold")
    drawing.save("parallelogram")


def trend_period():
    figures = figures_of({"loss_ratios": {"2024": 1}}, [2024], {"trend": {"annual": 0.02}})
    drawing = Drawing("The trend period from the midpoint of accident year 2024 to the trend date", 340)
    top, bottom = 72, 202

    def x(year):
        return 50 + 150 * (year - 2024)

    drawing.box(x(2024), top, x(2025), bottom, PALE_BLUE, BLUE)
    written = [(x(2026.25), bottom), (x(2027.25), bottom), (x(2028.25), top), (x(2027.25), top)]
    drawing.shape(written, PALE_BROWN, BROWN)
    drawing.line((26, bottom), (734, bottom), MUTED)
    for year in range(2024, 2029):
        drawing.line((x(year), bottom), (x(year), bottom + 6), MUTED)
        drawing.text(x(year), bottom + 20, f"1/1/{year}", MUTED, font_size=12)
    drawing.text(x(2024.5), 58, "Accident year 2024", BLUE, font_weight="bold")
    drawing.text(x(2027.5), 38, "The rating period", BROWN, font_weight="bold")
    drawing.text(x(2027.5), 58, "A year of annual policies", BROWN)
    drawing.text(x(2026.25) - 4, bottom - 8, "Effective 4/1/2026", BROWN, "end")
    for year, name, colour in ((2024.5, "Midpoint, 7/1/2024", BLUE), (2027.25, "Trend date, 4/1/2027", BROWN)):
        drawing.add("circle", cx=x(year), cy=(top + bottom) / 2, r=5, fill=colour)
        drawing.line((x(year), (top + bottom) / 2), (x(year), 266), colour, stroke_dasharray="4 3")
        drawing.text(x(year), 286, name, colour, font_weight="bold")
    drawing.arrow(x(2024.5), x(2027.25), 256, INK)
    years = f"{figures['all.trend.period.1.2024'].value:g}"
    drawing.text(x(2025.875), 247, f"Trend period: {years} years", font_weight="bold")
    factor = f"1.02 ^ {years} = {figures['all.trend.factor.1.2024'].text}"
    drawing.text(26, 322, f"Each dot is an average accident date. At an assumed 2% a year, {factor}", anchor="start")
    drawing.save("trend-period")


def main():
    triangle()
    parallelogram()
    trend_period()


if __name__ == "__main__":
    main()
