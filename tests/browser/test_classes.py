"""From a class table to a loss cost over REST, and what it does to a book."""

import csv

from playwright.sync_api import expect

from ratemaking import calculate, examples
from tests.browser.workbench import field, figure, open_tab, open_workbench, press, save, settled
from tests.classes.filings import every_choice, small


def write_tables(folder, classes):
    """As two spreadsheets. That of experience has lost the zeros of its codes."""
    with (folder / "experience.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["Class Code", "Policy Year", "Payroll", "Indemnity Losses", "Medical Losses"])
        for row in classes:
            for year, payroll in row["payroll"].items():
                writer.writerow([int(row["code"]), year, payroll, *(part[year] for part in row["losses"].values())])
        writer.writerow(["X999", 2024, 1000, 0, 0])
    with (folder / "loss-costs.csv").open("w", newline="") as file:
        rows = [[row["code"], row["name"], row["group"], row["current"]] for row in classes]
        csv.writer(file).writerows([["Class", "Description", "Industry Group", "Loss Cost"], *rows])
    return [folder / "experience.csv", folder / "loss-costs.csv"]


def test_import_classes_move_a_tail_cutoff_and_pull_the_loss_cost(page, server, tmp_path):
    account = server.account()
    filing = account.create_filing(examples.load("synthetic"))
    classes = small(60)["data"]["classes"]
    code = max(classes, key=lambda row: row["current"])["code"]
    open_workbench(page, filing, "data")
    press(page, "Import classes")
    dialog = page.locator("dialog.class-import")
    dialog.get_by_label("Class tables").set_input_files(write_tables(tmp_path, classes))
    expect(dialog).to_contain_text("The filing will have 60 classes.")
    expect(dialog).to_contain_text("Left out, for want of a current loss cost: class X999.")
    press(page, "Import")

    field(page, "Search the classes").fill(code)
    loss_cost = figure(page, f"class.{code}.loss_cost")
    document = examples.load("synthetic")
    document["data"]["classes"] = classes
    before = calculate(document).all[f"class.{code}.loss_cost"].text
    expect(loss_cost).to_have_text(before)
    field(page, "Medical cutoff").fill("60")
    expect(loss_cost).not_to_have_text(before)
    settled(page)
    shown = float(loss_cost.inner_text())

    save(page, "Classes")
    expect(page.locator("#save")).to_be_disabled()
    pulled = account.api.get(f"filings/{filing}/classes/{code}/").json()
    assert (pulled["revision"], pulled["loss_cost"]) == (2, shown)


def test_sort_filter_open_a_class_and_type_its_loss_cost(page, server):
    open_workbench(page, server.account().create_filing(examples.load("synthetic-classes")), "classes")
    figures = calculate(examples.load("synthetic-classes")).figures
    costs = {id.split(".")[1]: value for id, value in figures.items() if id.endswith(".loss_cost")}
    dearest = max(costs, key=costs.get)
    rows = page.locator("#class-table tr[id]")
    expect(rows.first).to_contain_text(min(costs))
    assert rows.count() < 100
    page.locator(".class-scroll").evaluate("(box) => box.scrollTo(0, box.scrollHeight)")
    expect(rows.last).to_contain_text(max(costs))
    for _ in range(2):
        press(page, "Loss Cost")
    expect(rows.first).to_contain_text(dearest)

    press(page, dearest)
    figure(page, f"class.{dearest}.credibility.medical").click()
    expect(page.locator("#inspector")).to_contain_text("Class full standard, Medical")
    press(page, "Close")
    press(page, "+ Type a loss cost or a loading")
    field(page, f"Class {dearest} typed loss cost").fill("9.99")
    expect(page.locator(f'#class-pane td.typed[data-figure="class.{dearest}.loss_cost"]')).to_have_text("9.99")
    press(page, "Loss costs")
    field(page, "Set by").select_option("Typed")
    field(page, "Swing limit").fill("20")
    settled(page)
    expect(rows).to_have_count(1)
    expect(field(page, "Set by")).to_have_value("typed")


def test_awkward_codes_stay_text_and_the_studies_run(page, server, tmp_path):
    open_workbench(page, server.account().create_filing(every_choice()))
    open_tab(page, "Classes")
    press(page, "<b>/{x}?#")
    expect(page.locator("#class-title")).to_contain_text("Class <b>/{x}?#")
    press(page, "Back-test")
    press(page, "Run")
    expect(page.locator("#study-run")).to_contain_text("Forecasts of 2024")
    press(page, "Effect on a book")
    (tmp_path / "book.csv").write_text("Policy,Class,Payroll\nA,0005,2000000\nB,88.10,900000\nC,7777,5000\n")
    field(page, "List of policies").set_input_files(tmp_path / "book.csv")
    press(page, "Run")
    expect(page.locator('[id="book.unknown"]')).to_contain_text("7777")
    expect(page.locator('[id="book.summary"] tr', has_text="Policyholders")).to_contain_text("2")
