"""Werner and Modlin's Appendix D, entered from the tables that the book prints."""

from playwright.sync_api import expect

from ratemaking import examples
from tests.browser.workbench import cell, field, figure, go_to, open_tab, open_workbench, paste, press, settled, unfold


def table(text):
    return "\n".join("\t".join(part.strip() for part in line.split("|")) for line in text.strip().splitlines())


INDEMNITY = """
    Accident Year | Reported Indemnity Losses | Development Factor
    2012 | $1,678,705,592 | 1.112
    2013 | $1,982,528,857 | 1.173
    2014 | $1,345,482,170 | 1.290
    2015 | $931,871,212 | 1.609
    2016 | $668,971,913 | 2.883"""
MEDICAL = """
    2012 | $2,188,888,983 | 1.360
    2013 | $1,908,889,082 | 1.443
    2014 | $1,576,129,809 | 1.580
    2015 | $1,449,781,011 | 1.859
    2016 | $954,283,007 | 2.811"""
ALAE = """
    Accident Year | Paid ALAE at 12/31/16 | Development Factor
    2012 | $350,034,124 | 1.469
    2013 | $336,178,599 | 1.676
    2014 | $201,330,551 | 2.075
    2015 | $155,896,057 | 3.102
    2016 | $93,338,368 | 6.992
    Total | $1,136,777,699"""
PREMIUM = "$3,900,972,841\n$4,148,612,420\n$4,334,300,493\n$4,659,789,168\n$4,795,461,580"
PREMIUM_FACTORS = """
    Accident Year | Payroll Level Change | Experience Modification
    2012 | 2.5% | 0.991
    2013 | 3.0% | 0.985
    2014 | 3.7% | 0.981
    2015 | 4.2% | 0.982
    2016 | 3.5% | 0.957
    Projected | 6.1% | 0.970"""
INDEMNITY_FACTORS = """
    Accident Year | Benefit Level Change | Impact of Wage Inflation
    2012 | 0.0% | 1.0%
    2013 | 0.0% | 2.0%
    2014 | -30.0% | 2.0%
    2015 | 0.0% | 1.5%
    2016 | 0.0% | 0.9%
    Projected | 0.0% | 2.0%"""
MEDICAL_FACTORS = """
    Accident Year | Fee Schedule Change | Other Medical Change | Portion Subject to Fee Schedules
    2012 | 0.0% | 2.5% | 75.0%
    2013 | 0.0% | 2.0% | 75.0%
    2014 | -20.0% | 4.0% | 70.0%
    2015 | 0.0% | 4.1% | 70.0%
    2016 | 10.0% | 3.9% | 70.0%
    Projected | 0.0% | 8.2% | 70.0%"""


def starting(page, source):
    page.goto("/")
    return [
        lambda: page.get_by_role("link", name="New filing").first.click(),
        lambda: page.get_by_label("Name").fill("Appendix D"),
        lambda: page.get_by_label("Effective date").fill("2017-07-01"),
        lambda: page.get_by_label("Basis").select_option("accident_year"),
        lambda: page.get_by_label("Coverages").fill("Indemnity\nMedical\nALAE"),
        lambda: page.get_by_label("What you have").select_option(source),
        lambda: press(page, "Continue to the data"),
    ]


def take(page, steps):
    for step in steps:
        step()
        if page.locator("#exhibit").count():
            settled(page)


def test_the_indication_goes_in_within_25_steps(page):
    """A step is one click, one field filled or one paste, from the list of filings to the filing made."""
    steps = [
        *starting(page, "to_ultimate"),
        lambda: paste(field(page, "Paste Indemnity Incurred Losses"), table(INDEMNITY)),
        lambda: paste(cell(page, "data.coverages.1.triangles.incurred.2012.4"), table(MEDICAL)),
        lambda: paste(cell(page, "data.coverages.2.triangles.paid.2012.4"), table(ALAE)),
        lambda: paste(cell(page, "data.years.@2012.premium"), PREMIUM),
        lambda: field(page, "Add other data").select_option("Factors by year"),
        lambda: paste(cell(page, "data.premium_factors.0.values.2012"), table(PREMIUM_FACTORS)),
        lambda: paste(cell(page, "data.coverages.0.factors.0.values.2012"), table(INDEMNITY_FACTORS)),
        lambda: paste(cell(page, "data.coverages.1.factors.0.values.2012"), table(MEDICAL_FACTORS)),
        lambda: field(page, "Experience years").fill("5"),
        lambda: unfold(page, "Page 1", "Weights, rounding"),
        lambda: field(page, "Weight years by").select_option("premium"),
        lambda: field(page, "Round factors to decimals").fill("3"),
        lambda: unfold(page, "Page 1", "Expenses"),
        lambda: field(page, "Unallocated expense").fill("9"),
        lambda: field(page, "Company expense and profit").fill("30"),
        lambda: field(page, "Expected loss difference").fill("-5"),
        lambda: field(page, "Current multiplier").fill("1.400"),
        lambda: press(page, "Create the filing"),
    ]
    assert len(steps) <= 25
    take(page, steps)
    expect(figure(page, "indication.change")).to_have_text("+10.83%")
    open_tab(page, "Company")
    expect(figure(page, "indication.company.multiplier")).to_have_text("1.3580")
    expect(figure(page, "indication.company.change")).to_have_text("+7.51%")


def test_the_link_ratios_paste_as_printed(page):
    rows = examples.load("textbook-indication")["data"]["coverages"][0]["link_ratios"]["incurred"]
    lines = [["Accident Year", *(f"{12 * step} to {12 * step + 12}" for step in range(1, 29))]]
    lines += [[year, *(f"{ratio:.3f}" if ratio else "" for ratio in row)] for year, row in rows.items()]
    take(page, starting(page, "link_ratios"))
    paste(field(page, "Paste Indemnity Incurred Link Ratios"), "\n".join(map("\t".join, lines)))
    expect(cell(page, "data.coverages.0.link_ratios.incurred.2015.0")).to_have_value("1.684")
    expect(go_to(page, "data.coverages.0.link_ratios.incurred.1989.19")).to_have_value("0.998")


def test_a_series_and_a_second_step_of_trend_are_pasted(page, server):
    open_workbench(page, server.account().create_filing("textbook-indication"), "data")
    field(page, "Add other data").select_option("Medical Trend Series")
    first = cell(page, "data.coverages.1.trend_series.0.date")
    expect(first).to_be_focused()
    paste(first, "Year Ending\tIndex\n2015-Q4\t100\n2016-Q2\t110\n2016-Q4\t121")
    press(page, "Use the fitted +21.00%")
    unfold(page, "Medical", "Trend options")
    page.locator('[id="group:coverage.medical"]').get_by_role("button", name="+ Change the trend at a date").click()
    paste(field(page, "Medical change 1 from"), "7/1/2016\t4%\n7/1/2017\t0%")
    expect(field(page, "Medical change 2 new rate")).to_have_value("0")
    open_tab(page, "Trend")
    expect(figure(page, "medical.trend.combined.2015")).to_have_text("1.2584")  # 1.21 × 1.04
