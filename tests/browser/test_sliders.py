"""Every slider of every example, a notch each way: the move is small, and goes the way that the graph shows."""

import pytest

from ratemaking import examples
from tests.browser.workbench import field, open_workbench, press, settled

# A notch is 0.1% a year for at most eight years, or one more report in a tail.
SMALL = 0.012


def direction(move):
    return (move > 0) - (move < 0)


def indication(page):
    return float(page.locator("#indication-factor").inner_text())


def end_of_the_dashed_curves(page):
    """The coverages' together, as Plotly holds them."""
    ends = page.locator('[id="chart:loss_ratios"]').evaluate(
        """(plot) => Object.fromEntries(
            plot.data.filter((trace) => trace.name.endsWith(", projected")).map((trace) => [trace.name, trace.y.at(-1)])
        )"""
    )
    assert ends
    return ends.get("Total, projected", sum(ends.values()))


@pytest.mark.parametrize("name", examples.names())
def test_a_notch_is_a_small_move_in_the_direction_of_the_graph(page, server, name):
    open_workbench(page, server.account().create_filing(name))
    page.locator(".plot .point").first.wait_for(state="attached")
    page.evaluate("document.querySelectorAll('#panel details').forEach((folded) => { folded.open = true; })")
    labels = [slider.get_attribute("aria-label") for slider in page.locator("#panel input[type=range]").all()]
    assert any("trend" in label.lower() for label in labels)
    factor, end = indication(page), end_of_the_dashed_curves(page)

    for label in labels:
        slider = field(page, label)
        rest = slider.input_value()
        for key, way, limit in (("ArrowRight", 1, "max"), ("ArrowLeft", -1, "min")):
            if float(rest) == float(slider.get_attribute(limit)):
                continue
            slider.press(key)
            settled(page)
            move = indication(page) / factor - 1
            assert abs(move) < SMALL, (label, key)
            assert direction(move) == direction(end_of_the_dashed_curves(page) - end), (label, key)
            if "trend" in label.lower():
                assert direction(move) == way, (label, key)

            press(page, "Undo")
            settled(page)
            assert (indication(page), slider.input_value()) == (factor, rest), (label, key)
