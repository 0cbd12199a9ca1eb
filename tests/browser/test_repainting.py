"""However a preview reaches the page, the page then shows what a browser makes of the whole HTML."""

import random

import pytest
from playwright.sync_api import expect

from ratemaking import examples
from tests.browser.workbench import cell, expect_indication, field, open_workbench, press, save, settled

TEXTS = ["1.0000", "1.0367", "", "a &amp; b", "&lt;td&gt;", "&amp;lt;", "&#34;", "&nbsp;", " "]
_MORPH_THROUGH = """async (versions) => {
    const { morph } = await import("/static/frontend/workbench/morph.js");
    const region = document.body.appendChild(document.createElement("div"));
    const parsed = document.createElement("div");
    const hooks = { busy: () => false, changed() {} };
    const wrong = [];
    let before;
    for (const [html, intruder] of versions) {
        const cell = region.querySelectorAll("td")[intruder];
        cell?.before(Object.assign(document.createElement("td"), { className: "intruder", textContent: "1.0000" }));
        morph(region, html, hooks, before);
        for (const each of region.querySelectorAll(".intruder")) each.remove();
        before = parsed.innerHTML = html;
        if (!region.isEqualNode(parsed)) wrong.push([region.innerHTML, html]);
    }
    return wrong;
}"""
_SHOWN = """() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    return {
        cells: all("#exhibit td").map((cell) => [cell.dataset.figure, cell.textContent]),
        controls: all("#panel input, #panel select").map((each) => [each.id, each.value, each.placeholder, each.min]),
        words: all("#panel :is(.hint, summary), #all-warnings li, #indication-change").map((each) => each.textContent),
    };
}"""


@pytest.fixture
def f_class(server):
    return server.account().create_filing("f-class-2008")


def region_html(words, rows):
    cells = [f'<td data-figure="f{place}" title="{words[place]}">{words[place + 1]}</td>' for place in range(0, 12, 2)]
    body = "".join(f"<tr>{''.join(cells[row * 2 : row * 2 + 2])}</tr>" for row in range(rows))
    return (
        f'lead<p>{words[12]}<b id="bold">{words[13]}</b>{words[14]}<br>{words[15]}</p>'
        f"<i title='{words[16]}'></i><span\n  title=\"{words[17]}\">{words[18]}</span>"
        f'<table class="exhibit" id="trial"><tbody>{body}</tbody></table>'
    )


def test_a_region_comes_to_equal_its_new_html_even_if_another_script_has_added_to_it(page, f_class):
    generator = random.Random(1)
    words = ["1.0000"] * 19
    rows = 3
    versions = []
    for _ in range(1500):
        for place in generator.sample(range(len(words)), generator.randint(1, 3)):
            words[place] = generator.choice(TEXTS) if generator.random() < 0.3 else generator.choice(TEXTS[:2])
        if generator.random() < 0.05:
            rows = generator.randint(1, 3)
        intruder = generator.randrange(6) if generator.random() < 0.2 else -1
        versions.append([region_html(words, rows), intruder])
    open_workbench(page, f_class)
    assert page.evaluate(_MORPH_THROUGH, versions)[:1] == []


@pytest.mark.parametrize("tab", ["page-1", "development", "tail", "loss-ratios", "summary"])
def test_after_many_edits_a_tab_is_as_it_is_when_drawn_whole(page, f_class, tab):
    generator = random.Random(tab)
    entries = {
        "Indemnity cutoff": ["12", "15", "20", "33"],
        "Indemnity trend": ["", "-4", "2.5", "11"],
        "Indemnity points fitted": ["4", "7", "10"],
    }
    open_workbench(page, f_class, tab)
    for name in generator.choices(list(entries), k=12):
        field(page, name).fill(generator.choice(entries[name]))
        settled(page)
    field(page, "Indemnity cutoff").fill("21")
    settled(page)
    patched = page.evaluate(_SHOWN)
    save(page)
    expect(page.locator("#headline")).to_contain_text("Revision 2")
    page.reload()
    settled(page)
    assert page.evaluate(_SHOWN) == patched


def test_saved_data_is_not_uploaded_again_and_edited_data_is(page, f_class):
    uploaded = []
    page.on("request", lambda sent: sent.url.endswith("/preview/") and uploaded.append(sent.post_data_json["document"]))
    open_workbench(page, f_class, "data")
    for cutoff in ("30", "20"):
        field(page, "Medical cutoff").fill(cutoff)
        settled(page)
    expect_indication(page, "1.4919")
    assert uploaded[-1]["data"] is None

    cell(page, "data.years.@2005.premium").fill("5,000,000")
    settled(page)
    field(page, "Medical cutoff").fill("15")
    settled(page)
    assert uploaded[-1]["data"]["years"][-1]["premium"] == 5_000_000
    press(page, "Discard")
    expect_indication(page, "1.4819")
    assert uploaded[-1]["data"] == examples.load("f-class-2008")["data"]


def test_a_stamp_that_the_server_does_not_know_loses_no_edit(page, f_class):
    open_workbench(page, f_class)
    field(page, "Medical cutoff").fill("30")
    settled(page)
    refused = []

    def as_after_a_restore(route):
        refused.append(route.request.post_data_json["saved_data"])
        route.continue_(post_data=route.request.post_data_json | {"saved_data": "of another revision"})

    page.route("**/preview/", as_after_a_restore, times=1)
    field(page, "Medical cutoff").fill("20")
    expect_indication(page, "1.4919")
    expect(page.locator("#connection")).to_be_hidden()
    assert len(refused) == 1
