"""One triangle in the many shapes that people give it."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formats.reading.files import TRIANGLE, WIDE, balances, long, read

BODY = WIDE.split("\n", 1)[1]

HEADERS = [
    "Year,1,2,3",
    ",0,1,2",
    "AY,0,12,24",
    "origin,dev_12,dev_24,dev_36",
    "PY,18 mos,30 mos,42 mos",
    "Policy Year,24,36,48",
    "Year,1st,2nd,3rd",
    "Year,1st Report,2nd Report,3rd Report",
    "Year,First,Second,Third",
    "Year,Report 1,Report 2,Report 3",
    "AY,Year 1,Year 2,Year 3",
    "origin,X12,X24,X36",
    "ay,Dev0,Dev1,Dev2",
    "Year,12m,24m,36m",
    "Year,@12,@24,@36",
    "Year,paid_12,paid_24,paid_36",
    "Year,12.0,24.0,36.0",
    "Year,0.5,1.5,2.5",
    "Year,6,18,30",
    "Year,Y,Y+1,Y+2",
    "12,24,36",
    "Year,12,24,36\n,months,months,months",
    ",Months of development,,\nAccident Year,12,24,36",
    "dev,12,24,36\norigin,,,",
    "(1),(2),(3),(4)\nYear,12,24,36",
    "Acme Mutual\nPaid losses as of 12/31/2021\n\nYear,12,24,36",
    "Exhibit 2,Page 1\nYear,12,24,36",
    "Exported:,2022-01-31\nRows:,3\nYear,12,24,36",
    "Report,Loss run\nValued,2021\n\nYear,12,24,36",
    "Total paid losses,12,24,36",
    "Total paid,12,24,36",
    "As of 12/31/2022,12,24,36",
    "2022,12,24,36",
    "Year,(1),(2),(3)",
    "Prepared,2022,March,3\nYear,12,24,36",
    "Sum of Paid,Column Labels,,,\nRow Labels,12,24,36,Grand Total",
    "sep=,\nYear,12,24,36",
]
FOOTERS = [
    "Total,3300,3150,1700",
    ",3300,3150,1700",
    "Gesamt,3300,3150,1700",
    "\n\nSource: annual statement, 2021\n* Net of recoveries",
    "Note 1: valued at December 31, 2021",
    "\n3-yr average,1.5,1.13\nSelected,1.5,1.1\nTail,,,1.05",
    "\nLink ratios\nYear,12-24,24-36\n2019,1.5,1.133\n2020,1.5,",
    "\nAge-to-age factors\nYear,12,24\n2019,1.5,1.133\n2020,1.5,",
    "2022,,,",
    ",,,\n,,,",
]
SHAPES = {
    "newest first": "Year,12,24,36\n2021,1200\n2020,1100,1650\n2019,1000,1500,1700",
    "oldest age first": "Year,36,24,12\n2019,1700,1500,1000\n2020,,1650,1100\n2021,,,1200",
    "years last": "12,24,36,Year\n1000,1500,1700,2019\n1100,1650,,2020\n1200,,,2021",
    "transposed": "Age,2019,2020,2021\n12,1000,1100,1200\n24,1500,1650,\n36,1700,,",
    "transposed reports": ",PY 2019,PY 2020,PY 2021,Total\n1,1000,1100,1200,3300\n2,1500,1650,,3150\n3,1700,,,1700",
    "transposed short years": ",19,20,21\n12,1000,1100,1200\n24,1500,1650,\n36,1700,,",
    "transposed ordinals": "Report,2021,2020,2019\n1st,1200,1100,1000\n2nd,,1650,1500\n3rd,,,1700",
    "transposed valuations": ",2019,2020,2021\n2019,1000,,\n2020,1500,1100,\n2021,1700,1650,1200",
    "valuation years": "Year,2019,2020,2021\n2019,1000,1500,1700\n2020,,1100,1650\n2021,,,1200",
    "valuations zero-filled": "Year,2019,2020,2021\n2019,1000,1500,1700\n2020,0,1100,1650\n2021,0,0,1200",
    "valuation dates": "AY,12/31/2019,12/31/2020,12/31/2021\n2019,1000,1500,1700\n2020,,1100,1650\n2021,,,1200",
    "valuation months": "AY,Dec-19,Dec-20,Dec-21\n19,1000,1500,1700\n20,,1100,1650\n21,,,1200",
    "policy year valuations": "PY,2020,2021,2022\n2019,1000,1500,1700\n2020,,1100,1650\n2021,,,1200",
    "short valuation years": "AY,19,20,21\n19,1000,1500,1700\n20,,1100,1650\n21,,,1200",
    "no age headings": BODY,
    "no headings, flush right": "2019,1000,1500,1700\n2020,,1100,1650\n2021,,,1200",
    "zeros in the future": "Year,12,24,36\n2019,1000,1500,1700\n2020,1100,1650,0\n2021,1200,0,0\n2022,0,0,0",
    "dashes and NA": "Year,12,24,36\n2019,1000,1500,1700\n2020,1100,1650,NA\n2021,1200, $ - ,—",
    "dollars": 'Year,12,24,36\n2019,"$1,000","$1,500","$1,700"\n2020,"$1,100","$1,650"\n2021,"$1,200"',
    "pasted": "\t12\t24\t36\r\n2019\t 1,000 \t 1,500 \t 1,700 \r\n2020\t 1,100 \t 1,650 \t\r\n2021\t 1,200 \t\t\r\n",
    "decimal commas": "Jahr;12;24;36\n2019;1.000,00;1.500,00;1.700\n2020;1.100;1.650;\n2021;1.200;;",
    "footnote marks": "Year,12,24,36\n2019*,1000,1500,1700 (a)\n2020²,1100,1650*\n2021 (b),1200",
    "remarks on years": "Year,12,24,36\n2019,1000,1500,1700\n2020 restated,1100,1650\n2021 (partial year),1200",
    "ratios alongside": "AY,12,24,36,12-24,24-36\n2019,1000,1500,1700,1.5,1.13\n2020,1100,1650,,1.5\n2021,1200",
    "long short valuations": long("AY,Valuation Year,Paid", lambda y, r, a: f"{y % 100},{(y + r - 1) % 100},{a}"),
    "labelled years": "Year,12,24,36\nPY 2019,1000,1500,1700\nPY2020,1100,1650\nAY 2021,1200",
    "fiscal years": "Year,12,24,36\n2019/20,1000,1500,1700\n2020-21,1100,1650\n2021-2022,1200",
    "years as dates": "Year,12,24,36\n2019-01-01,1000,1500,1700\n2020-01-01,1100,1650\n2021-01-01,1200",
    "years as periods": ",1,2,3\n7/1/19-6/30/20,1000,1500,1700\n7/1/20-6/30/21,1100,1650\n7/1/21-6/30/22,1200",
    "prior row": "Year,12,24,36\n2018 & Prior,5,6,7\n" + BODY,
    "empty rows and columns": ",,\n,Year,,12,24,,36\n\n,2019,,1000,1500,,1700\n\n,2020,,1100,1650\n,2021,,1200",
    "index column": ",Year,12,24,36\n0,2019,1000,1500,1700\n1,2020,1100,1650,\n2,2021,1200,,",
    "extra columns": "AY,Premium,1,2,3,Latest\n2019,50,1000,1500,1700,1700\n2020,51,1100,1650,,1650\n2021,9,1200,,,",
    "page header": "Year,12,24,36\n2019,1000,1500,1700\nYear,12,24,36\n2020,1100,1650,\n2021,1200,,",
    "printed": "Accident Year     12     24     36\n2019           1,000  1,500  1,700\n2020           1,100  1,650\n"
    "2021           1,200\n",
    "printed valuations": "Year 2019 2020 2021\n2019 1000 1500 1700\n2020      1100 1650\n2021           1200",
    "single spaces": "Accident Year 12 24 36\n2019 1,000 1,500 1,700\n2020 1,100 1,650\n2021 1,200",
    "markdown": "|Year|12|24|36|\n|---|--:|--:|--:|\n| 2019 | 1000 | 1500 | 1700 |\n| 2020 | 1100 | 1650 | |\n"
    "| 2021 | 1200 | | |",
    "incremental by title": "Incremental paid\nYear,12,24,36\n2019,1000,500,200\n2020,1100,550\n2021,1200",
    "incremental by spans": "Year,0-12,12-24,24-36\n2019,1000,500,200\n2020,1100,550\n2021,1200",
    "long": long("year,age,paid", lambda year, report, amount: f"{year},{12 * report},{amount}"),
    "long lags": long("Amount,DevLag,AY", lambda year, report, amount: f"{amount},{report - 1},{year % 100}"),
    "long dates": long("PY,Evaluation Date,Loss", lambda y, report, amount: f"{y},31.12.{y + report - 1},{amount}"),
    "long year and month": long("AY,val,Loss", lambda y, report, amount: f"{y},{y + report - 1}12,{amount}"),
    "long unnamed": long("", lambda year, report, amount: f"{year},{report},{amount}"),
    "long foreign": long("Rok;Okres;Kwota", lambda year, report, amount: f"{year};{report};{amount}"),
    "long foreign years": long("a,b,c", lambda year, report, amount: f"{year + report - 1},{year},{amount}"),
    "long development year": long("Year,Development Year,Paid", lambda y, report, amount: f"{y},{report},{amount}"),
    "long report year": long("Accident Year,Report Year,Paid", lambda y, r, amount: f"{y},{y + r - 1},{amount}"),
    "long with remarks": long(",Co,Year,Age,Paid,Notes", lambda y, r, amount: f"{amount - 7},Acme,{y},{r},{amount},ok"),
    "long pivot": long(
        "Year,Age,Paid", lambda year, report, amount: f"{year if report == 1 else ''},{report},{amount}"
    ),
    "long stacked headings": long("Accident,Age in,Paid\nYear,Months,Losses", lambda y, r, a: f"{y},{12 * r},{a}"),
    "long with total": long("age,year,paid", lambda y, report, amount: f"{report},{y},{amount}") + "Total,,8150",
    "long with subtotals": "Year,Age,Paid\n2019,1,1000\n2019,2,1500\n2019,3,1700\n2019 Total,,4200\n2020,1,1100\n"
    "2020,2,1650\n2020,Total,2750\n2021,1,1200\n",
    "long incremental": "AY,Lag,IncrPaid\n2019,1,1000\n2019,2,500\n2019,3,200\n2020,1,1100\n2020,2,550\n2021,1,1200",
}


@pytest.mark.parametrize("header", HEADERS)
def test_headings_and_titles(header):
    reading = read(f"{header}\n{BODY}")
    assert reading.triangle == TRIANGLE
    assert balances(reading)


@pytest.mark.parametrize("footer", FOOTERS)
def test_totals_and_footnotes(footer):
    reading = read(WIDE + footer)
    assert reading.triangle == TRIANGLE
    assert balances(reading)


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes(shape):
    reading = read(SHAPES[shape])
    assert reading.triangle == TRIANGLE
    assert balances(reading)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252", "mac_roman"])
def test_encodings(encoding):
    assert read(WIDE.replace("Year", "Année").encode(encoding)).triangle == TRIANGLE


@st.composite
def triangles(draw):
    first, count = draw(st.integers(1985, 2020)), draw(st.integers(2, 8))
    width = draw(st.integers(2, count))
    # Amounts that could pass for ages or for years are the hard ones.
    low, high = draw(st.sampled_from([(1, 12), (1900, 2030), (1, 10**9)]))
    rows = (
        st.lists(st.integers(low, high), min_size=n, max_size=n) for n in (min(width, count - i) for i in range(count))
    )
    return {str(first + offset): sorted(draw(row)) for offset, row in enumerate(rows)}


@settings(derandomize=True, max_examples=400, deadline=None)
@given(
    triangles(),
    st.sampled_from(["wide", "transposed", "long", "valuations"]),
    st.sampled_from(",;\t"),
    st.sampled_from([(1, "{}"), (12, "{}"), (12, "dev_{}")]),
    st.sampled_from(["", "NA", "-", "0"]),
    st.sampled_from(["\n", "\n\n"]),
    st.booleans(),
)
def test_any_triangle_is_read_back(triangle, shape, separator, ages, future, line_end, newest_first):
    years = sorted(triangle, reverse=newest_first)
    names = [ages[1].format(ages[0] * report) for report in range(1, max(map(len, triangle.values())) + 1)]
    rows = [["Year", *names], *([y, *triangle[y], *[future] * (len(names) - len(triangle[y]))] for y in years)]
    if shape == "transposed":
        rows = [["Age", *years], *list(zip(*rows, strict=True))[1:]]
    elif shape == "long":
        rows = [
            ["Year", "Age", "Paid"],
            *([row[0], *cell] for row in rows[1:] for cell in zip(names, row[1:], strict=True)),
        ]
    elif shape == "valuations":
        cells = {(year, str(int(year) + at)): cell for year in years for at, cell in enumerate(triangle[year])}
        rows = [["Year", *sorted(years)], *([y, *(cells.get((y, at), "") for at in sorted(years))] for y in years)]
    assert read(line_end.join(separator.join(map(str, row)) for row in rows)).triangle == triangle
