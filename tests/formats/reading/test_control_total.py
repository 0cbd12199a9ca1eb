"""Nothing vanishes: files are written from known triangles in generated layouts, and read back."""

import random
from dataclasses import dataclass, field
from itertools import accumulate

import pytest

from ratemaking.formats.reading import summing
from tests.formats.reading.files import ROWS, WIDE, balances, read, said, workbook
from tests.formats.reading.test_experience import read as read_experience


@dataclass
class Written:
    """A file's rows, with the sum of the amounts that were put in them."""

    rows: list = field(default_factory=list)
    total: int = 0
    options: dict = field(default_factory=dict)

    def amount(self, value):
        self.total += value or 0
        return "" if value is None else value

    def content(self, draw):
        if draw.random() < 0.04:
            return workbook({"Data": self.rows})
        separator = draw.choice(",;\t")
        return "\n".join(separator.join(map(str, row)) for row in self.rows)


def generated_triangle(draw):
    """The file, and the triangle that it holds, worked out from the payments of each month."""
    count = draw.randint(2, 5)
    first = draw.randint(1995, 2020)
    start = draw.choice([1, 1, 4, 7])
    length = draw.choice([12, 12, 6, 3])
    step = draw.choice([each for each in (12, 6, 3) if each <= length])
    companies = draw.choice([[""], ["Acme", "Best"]])
    is_incremental = draw.random() < 0.5
    hindsight = 12 * (start == 1) * draw.randint(0, 1)
    end = 12 * count

    # Payments by company, first month of the period and month of valuation, counted from the first year's start.
    paid = {
        (company, origin): {at: draw.randint(2300, 9000) for at in range(origin + step, end + hindsight + 1, step)}
        for company in companies
        for origin in range(0, end, length)
    }
    wanted = companies[:1] if draw.random() < 0.5 else companies
    triangle = {
        str(first + year): [
            sum(
                amount
                for (company, origin), by_month in paid.items()
                for at, amount in by_month.items()
                if company in wanted and origin // 12 == year and at <= valuation
            )
            for valuation in range(12 * year + 12, end + 1, 12)
        ]
        for year in range(count)
    }

    def date(months, day):
        year, month = divmod(12 * first + start - 1 + months, 12)
        return f"{year}-{month + 1:02}-{day}"

    def period(origin):
        year, month = map(int, date(origin, "01").split("-")[:2])
        if length == 12:
            return [year, f"{year}/{(year + 1) % 100:02}"][start > 1] if spelling else date(origin, "01")
        return f"{year}Q{month // 3 + 1}" if length == 3 and spelling else date(origin, "01")

    spelling = draw.random() < 0.5
    is_dated = draw.random() < 0.5
    cells = {}
    for (company, origin), by_month in paid.items():
        amounts = by_month.values() if is_incremental else accumulate(by_month.values())
        ages = [date(at - 1, "28") if is_dated else at - origin for at in by_month]
        cells[company, period(origin)] = dict(zip(ages, amounts, strict=True))

    file = Written(options={"amounts": "incremental" if is_incremental else None, "year_start": start})
    if hindsight:
        file.options["as_of"] = first + count - 1
    if len(companies) > 1:
        file.options["where"] = {"Company": "*" if len(wanted) > 1 else wanted[0]}
    writers = [write_long, write_wide] + [write_turned] * (len(wanted) == 1)
    draw.choice(writers)(file, cells, draw)
    if draw.random() < 0.5:
        file.rows = [[draw.choice(["", "Line"]), *file.rows[0]], *([at, *row] for at, row in enumerate(file.rows[1:]))]
    if draw.random() < 0.5:
        file.rows = [["Synthetic Mutual"], [], *file.rows, [], ["Source: made up"]]
    return file, triangle


def write_long(file, cells, draw):
    file.rows = [["Company", "Origin", "Development", "Paid", "Reserve"]]
    file.options["measure"] = "Paid"
    for (company, period), by_age in cells.items():
        for age, amount in by_age.items():
            file.rows.append([company, period, age, file.amount(amount), file.amount(draw.randint(3000, 9000))])
    file.rows[1:] = draw.sample(file.rows[1:], len(file.rows) - 1)


def write_wide(file, cells, draw):
    ages = sorted({age for by_age in cells.values() for age in by_age})
    ultimate = draw.choice([[], ["Ultimate"], [9999]])
    file.rows = [["Company", "Origin", *ages, *ultimate]]
    future = draw.choice(["", "XXX", "-"])
    for (company, period), by_age in cells.items():
        amounts = [file.amount(by_age.get(age)) or future for age in ages]
        file.rows.append([company, period, *amounts, *(file.amount(77_777) for _ in ultimate)])
    if draw.random() < 0.5:
        file.rows.append(["Acme" * ("where" in file.options), "Total", *(file.amount(123_456) for _ in ages)])


def write_turned(file, cells, draw):
    periods = list(dict.fromkeys(period for _, period in cells))
    file.rows = [["Company", "Development", *periods]]
    for company in dict.fromkeys(company for company, _ in cells):
        for age in sorted({age for by_age in cells.values() for age in by_age}):
            file.rows.append([company, age, *(file.amount(cells[company, each].get(age)) for each in periods)])


@pytest.mark.parametrize("seed", range(150))
def test_every_amount_of_a_triangle_is_taken_or_left_out_for_a_reason(seed):
    draw = random.Random(seed)
    file, triangle = generated_triangle(draw)
    reading = read(file.content(draw), **file.options)
    assert reading.triangle == triangle
    control = reading.findings.control_total
    assert control.in_file == file.total
    assert control.taken == sum(row[-1] if file.options["amounts"] else sum(row) for row in triangle.values())
    assert balances(reading)


@pytest.mark.parametrize("seed", range(60))
def test_every_amount_of_experience_is_taken_or_left_out_for_a_reason(seed):
    draw = random.Random(seed)
    length = draw.choice([1, 3, 6, 12])
    start = draw.choice([1, 7]) if length < 12 else 1
    states = draw.choice([["PA"], ["PA", "DE"]])
    months = range(length * draw.randint(0, 3), 72 - length * draw.randint(0, 1), length)
    file = Written([["State", "Period", "Premium", "Fees"]])
    by_year = {}
    for state in states:
        for month in months:
            premium = draw.randint(3000, 9000)
            period = f"{2015 + month // 12}-{month % 12 + 1:02}-01"
            file.rows.append([state, period, file.amount(premium), file.amount(draw.randint(3000, 9000))])
            by_year.setdefault(2015 + (month - start + 1) // 12, []).append(premium)
    whole = {year: sum(each) for year, each in by_year.items() if len(each) * length == 12 * len(states)}
    reading = read_experience(file.content(draw), year_start=start)
    assert reading.years == [{"year": year, "premium": premium} for year, premium in whole.items()]
    control = reading.findings.control_total
    assert (control.in_file, control.taken) == (file.total, sum(whole.values()))
    assert balances(reading)


def test_other_tables_and_sheets_are_counted_without_their_years_and_ages():
    content = workbook({"Paid": [*ROWS, [], ["Year", "Premium"], [2019, 5000], [2020, 6000]], "Incurred": ROWS})
    control = read(content, sheet="Paid").findings.control_total
    assert control.left_out == {"Outside the table": 11_000, 'Sheet "Incurred"': 8150}


def test_amounts_that_the_reader_loses_are_warned_of(monkeypatch):
    monkeypatch.setattr(summing, "total", lambda amounts: sum(amounts) - 1.0)
    reading = read(WIDE)
    assert reading.findings.control_total.left_out == {"Not accounted for": 6}
    assert "not accounted for" in said(reading)
