"""From a loss run to Page 1, and on to next year. The run is the synthetic one that the dialog offers."""

import csv
from collections import Counter

import pytest
from playwright.sync_api import expect

from ratemaking import calculate
from tests.browser.workbench import begin_with_a_loss_run, cell, download, expect_indication, field, press, settled
from tests.formats.loss_runs.test_reading import SNAPSHOTS
from tests.services.test_loss_run_jobs import large_run


@pytest.fixture
def dialog(page):
    return begin_with_a_loss_run(page, "Synthetic 2026")


def choose(dialog, file, text=None):
    if text:
        file.write_bytes(text if isinstance(text, bytes) else text.encode())
    dialog.get_by_label("Choose a file").set_input_files(file)


def premium_in(file):
    return dict(line.split(",") for line in file.read_text().splitlines()[2:])


def by_hand(run, premium, effective, **data):
    """The indication of a filing whose triangles were added up here."""
    sums = Counter()
    for row in csv.DictReader(run.read_text().splitlines()[1:]):
        for name in ("Indemnity", "Medical"):
            paid = float(row[f"{name} Paid"])
            for kind, amount in (("paid", paid), ("incurred", paid + float(row[f"{name} Reserve"]))):
                sums[name, kind, row["Date of Injury"][-4:], row["Valuation Date"][-4:]] += amount
    coverages = {name: {"id": name, "triangles": {"paid": {}, "incurred": {}}} for name, *_ in sums}
    for (name, kind, year, _), amount in sorted(sums.items()):
        coverages[name]["triangles"][kind].setdefault(year, []).append(amount)
    years = [{"year": int(year), "premium": int(amount)} for year, amount in premium.items()]
    data |= {"basis": "accident_year", "years": years, "coverages": list(coverages.values())}
    return calculate({"effective_date": effective, "data": data}).figures["indication.factor"]


def test_from_a_loss_run_to_page_one_and_on_a_year_in_three_steps(page, dialog, tmp_path):
    names = ("loss run", "premium", "Next year’s loss run", "Next year’s premium")
    run, premium, next_run, next_premium = (download(page, name, tmp_path) for name in names)
    choose(dialog, run)
    expect(dialog.get_by_role("status")).to_contain_text("Page 1 also needs the premium of 2016-2024")
    expect(dialog.locator("#import-control")).to_contain_text("Left out: Expense")
    dialog.get_by_label("Premium, for").fill("\n".join(premium_in(premium).values()))
    expect(dialog.get_by_role("status")).to_contain_text("No row of the run is kept")
    press(page, "Use this loss run")
    factor = by_hand(run, premium_in(premium), "2026-04-01")
    expect_indication(page, f"{factor:.4f}")
    press(page, "Create the filing")
    expect(page.locator("#tabs [aria-current]")).to_have_text("Page 1")
    expect_indication(page, f"{factor:.4f}")

    # One: roll forward.
    page.locator(".menu summary").click()
    page.get_by_role("link", name="Roll forward a year").click()
    change = float(field(page, "Change, %").input_value()) / 100
    press(page, "Start next year’s filing")
    settled(page)
    # Two: next year's run, with its premium. Nothing is asked.
    press(page, "Import a loss run")
    dialog.get_by_label("Premium, for").fill(premium_in(next_premium)["2025"])
    choose(dialog, next_run)
    expect(dialog).to_contain_text("The columns were read as those of the last run")
    expect(dialog.locator(".warning, #import-history")).to_have_count(0)
    press(page, "Use this loss run")
    expect(cell(page, "data.years.@2025.premium")).not_to_have_value("")
    # Three: create the filing.
    press(page, "Create the filing")
    expect(page.locator("#tabs [aria-current]")).to_have_text("Page 1")
    changes = [{"date": "2026-04-01", "change": change}]
    expect_indication(page, f"{by_hand(next_run, premium_in(next_premium), '2027-04-01', rate_changes=changes):.4f}")


def test_columns_are_mapped_and_a_limit_is_never_quiet(page, dialog, tmp_path):
    choose(dialog, tmp_path / "run.csv", SNAPSHOTS.replace("accident date", "<b>D1").replace("A,", "<i>A,"))
    dialog.get_by_label("Which column holds each claim's accident date").select_option("<b>D1")
    dialog.locator("[data-key='columns:paid'] select").select_option("Total incurred")
    dialog.get_by_label("Limit for each claim").fill("100")
    dialog.get_by_label("Premium, for").fill("400")
    expect(dialog.get_by_role("alert")).to_contain_text("has 1 where 2 are needed")
    expect(dialog.locator("#import-accept")).to_be_disabled()
    dialog.get_by_label("Premium, for").fill("2021\t400\n2022\t410")
    press(page, "Use this loss run")
    expect(cell(page, "data.coverages.0.triangles.incurred.2021.1")).to_have_value("190")
    expect(cell(page, "data.claim_counts.reported.2021.1")).to_have_value("2")
    expect(page.locator("#warnings")).to_contain_text("limited to 100 a claim, which leaves out 100")
    page.get_by_text("What is kept of the run").click()
    expect(page.get_by_role("table", name="Largest claims")).to_contain_text("<i>A2021180")
    field(page, "Excess provided for").check()
    expect(page.locator("#warnings")).not_to_contain_text("limited")


def test_a_large_run_shows_its_progress_and_can_be_stopped(page, dialog, server, tmp_path):
    # Held back, so that the job is still unfinished as far as the page knows.
    page.route("**/loss-run/watch/", lambda route: held.append(route), times=1)
    held = []
    with page.expect_request("**/loss-run/watch/"):
        choose(dialog, tmp_path / "run.csv", large_run())
    expect(dialog.get_by_role("progressbar")).to_be_visible()
    press(page, "Stop")
    held[0].continue_()
    expect(dialog.get_by_role("status")).to_contain_text("Stopped")
    expect(dialog.locator("#import-accept")).to_be_disabled()
    press(page, "Try again")
    expect(dialog.locator("#import-values")).to_contain_text("450,000", timeout=60_000)
    expect(dialog.get_by_role("progressbar")).to_be_hidden()
    assert server.run_python("from filings.models import UploadPart; print(UploadPart.objects.count())").strip() == "0"
