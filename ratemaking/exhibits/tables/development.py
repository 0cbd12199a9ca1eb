"""Link ratios, their averages, and factors to ultimate."""

from ratemaking.exhibits.context import Context, listed
from ratemaking.exhibits.link_ratios import COMPARED, Triangle
from ratemaking.exhibits.workings import Workings
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Column, Row, Section, Table

MARKS = {
    "excluded": "A ratio marked as excluded is in no average.",
    "dropped": "A ratio marked as dropped is the high or low of the chosen average.",
    "undefined": "A ratio on a zero base is undefined; its amounts count in volume averages.",
}


def development_exhibit(workings: Workings) -> list[Section]:
    return [Section(title_of(triangle), _tables(workings.context, triangle)) for triangle in workings.triangles]


def title_of(triangle: Triangle) -> str:
    return f"{triangle.name.removesuffix(triangle.kind)}{triangle.kind.title()}"


def _tables(context: Context, triangle: Triangle) -> list[Table]:
    sheet, id, steps, last = context.sheet, triangle.id, list(triangle.links), triangle.reports

    def line(key: str, numbers: list[int] = steps) -> list[Figure | None]:
        return [sheet.get(f"{id}.{key}.{number}") for number in numbers]

    columns = [Column(f"{step}-{step + 1}") for step in steps]
    links = {year: cells for year in triangle.amounts if any(cells := line(f"link.{year}"))}
    rows = [Row(str(year), [*cells, None]) for year, cells in links.items()]
    rows.append(Row(triangle.average.title, [*line("average"), None], "total"))
    rows.append(Row("Selected", [*line("selected"), sheet[f"{id}.tail"]], "result"))
    marks = {cell.mark for cells in links.values() for cell in cells if cell}
    notes = [note for mark, note in MARKS.items() if mark in marks]
    if diagonals := triangle.selections.excluded_diagonals:
        notes.append(f"Whole diagonals excluded: {listed(set(diagonals))}.")
    ending = [*columns, Column(f"{last}-Ult")]
    tables = [
        Table(f"{id}.links", "Age-to-Age Development Factors", context.year_name, ending, rows, notes, triangle.path)
    ]

    reports = [*steps, last]
    rows = [
        Row(triangle.average.title, line("average_to_ultimate", reports)),
        Row("Selected", line("to_ultimate", reports), "result"),
    ]
    headings = [Column(f"{report}-Ult") for report in reports]
    tables.append(
        Table(f"{id}.to_ultimate", "Factors to Ultimate", "", headings, rows, ["Both use the selected tail."])
    )
    if steps:
        rows = [Row(how.title, line(how.key)) for how in COMPARED]
        note = "Each takes the latest ratios that are not excluded, or all of them where there are fewer."
        tables.append(Table(f"{id}.averages", "Averages Compared", "Average", columns, rows, [note]))
    return tables
