"""Synthetic filings and packages that stretch the exports."""

from datetime import date

from benchmarks.large_filing import large_filing
from ratemaking import calculate, examples
from ratemaking.figures.expression import Figure
from ratemaking.figures.layout import Chart, Column, Exhibit, Row, Section, Series, Table
from ratemaking.formats.package import Comment, Package, Review, SignOff, Thread
from tests.every_method import every_method, on_logarithms, with_more_methods

HOSTILE = ['=HYPERLINK("x")', "+1 #panic() $x$ *b*", "-2 <r>&L]", "@SUM(A1) // \\", "<r>Łódź & Győr</r>"]


def package_of(document, **more):
    return Package(document, calculate(document), **more)


def large():
    """40 years by 30 reports, with exclusions at both ends and many rate changes. Paid would only add time."""
    document = large_filing()
    for coverage in document["data"]["coverages"]:
        del coverage["triangles"]["paid"]
    document["data"]["rate_changes"] = [{"date": f"{year}-04-01", "change": 0.002} for year in range(1986, 2025, 3)]
    development = {"incurred": {"years": 5, "excluded": {"1988": [2, 29]}, "curve": {"cutoff": 40}}}
    document["selections"] = {"coverages": {id: {"development": development} for id in ("indemnity", "medical")}}
    return document


def with_blanks():
    """A zero base, a step with no link ratio, a level series, and a line that falls below zero."""
    triangle = {"2018": [0, 50, None, 70], "2019": [40, 60, None, 80], "2020": [50, 70], "2021": [60]}
    ratios = {"level": [0.3, 0.3, 0.3, 0.3], "falling": [0.9, 0.5, 0.0, 0.1]}
    coverages = [{"id": "developed", "triangles": {"incurred": triangle}}]
    coverages += [{"id": id, "loss_ratios": dict(zip(triangle, row, strict=True))} for id, row in ratios.items()]
    chosen = {"development": {"incurred": {"average": "simple", "factors": {"2": 1.1, "3": 1.05}}}}
    return {
        "name": "Blanks (synthetic)",
        "effective_date": "2023-01-17",
        "data": {"years": [{"year": int(year), "premium": 2000} for year in triangle], "coverages": coverages},
        "selections": {
            "rounding": "full",
            "coverages": {"developed": chosen | {"trend": {"points": 2}}, "falling": {"trend": {"annual": -0.1}}},
        },
    }


def with_hostile_names():
    document = examples.load("loss-cost-2019")
    document["name"], document["source"], document["assumptions"] = HOSTILE[0], HOSTILE[1], HOSTILE
    named = [*document["data"]["coverages"], *document["data"]["industry_groups"]]
    for item, name in zip(named, HOSTILE, strict=True):
        item["name"] = name
    document["selections"]["adjustments"][0]["name"] = "=Law at 4/1/2020"
    document["selections"]["reasons"] = {"selections.trend_to": HOSTILE[3]}
    return document


def with_own_words():
    words = {"company": "Łódź Mutual", "state": "Ohio", "line": "Longshore", "actuary": "The actuary"}
    words["summary"] = "\n\n".join(["Costs fall.", *HOSTILE])
    words["exhibits"] = {"page-1": "=Trended to 4/1/2015", "trend": "Seven points.\r\n\r\nThey span a cycle."}
    return examples.load("loss-cost-2014") | {"package": words}


def every_filing():
    documents = {name: examples.load(name) for name in examples.names() if name != "synthetic-classes"}
    documents["on-logarithms"] = on_logarithms()
    documents["more-methods"] = with_more_methods()
    return documents | {"every-method": every_method(), "blanks": with_blanks(), "hostile": with_hostile_names()}


def review():
    day = date(2027, 1, 15)
    comments = [
        Comment("reviewer", day, "=Why ten points?\nSeven were used last year."),
        Comment("actuary", day, "Łódź."),
    ]
    return Review(
        [Thread("Medical, trend, points", "resolved", comments)], [SignOff(day, "reviewer", "Approved", 4, "Agreed")]
    )


def study():
    def figure(value):
        return Figure("step", "Step", value, "change", None)

    table = Table(
        "steps", "Steps", "Cause", [Column("Effect")], [Row("Data", [figure(0.0312)])], ["A synthetic study."]
    )
    names = ["Before", "Data", "Indemnity development and tail", "After"]
    steps = [
        Series("Total", "bar", "total", [(0, -0.02), (3, -0.01)]),
        Series("Rise", "bar", "rise", [(1, 0.03)], [-0.02]),
        Series("Fall", "bar", "fall", [(2, -0.01)], [0.03]),
    ]
    swings = [
        Series(name, "bar", name, [(0, 0.4 + d), (1, 0.4 + d / 2)], [0.4, 0.4])
        for name, d in (("Low", -0.1), ("High", 0.2))
    ]
    bins = [Series("Draws", "bar", "draws", [(n / 50, 100 - (n - 5) ** 2) for n in range(-4, 15)])]
    band = [
        Series("90% band", "band", "fit", [(2020, 0.6), (2021, 0.62), (2022, 0.7)], [0.4, 0.44, 0.42]),
        Series("Fitted", "fitted", "fit", [(2020, 0.5), (2022, 0.56)]),
    ]
    charts = [
        Chart("waterfall", "Waterfall", "", "Change", steps, categories=names, baseline=0, y_format="change"),
        Chart(
            "tornado",
            "Tornado",
            "",
            "Change",
            swings,
            categories=names[1:3],
            sideways=True,
            baseline=0.4,
            y_format="change",
        ),
        Chart("histogram", "Histogram", "Change", "Draws", bins, [(-0.03, "5%"), (0.23, "95%")], x_format="change"),
        Chart("band", "Band", "Year", "Loss ratio", band),
    ]
    return Exhibit("study", "Why it moved: 1/2", [Section("", [table], charts)])
