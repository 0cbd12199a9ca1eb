"""Making selections on the tables. A `triangle` is named as in `medical.incurred`, and must be the one in sight."""

from tests.browser.workbench import figure, settled


def _click(page, target):
    settled(page)
    target.click()
    settled(page)


def link_ratios(page, triangle):
    return page.locator(f'[id="links:{triangle}.links"]')


def average_cell(page, triangle, name, step):
    return page.locator(f'[id="{triangle}.averages"] td[data-choose="{name}"][data-step="{step}"]')


def choose_average(page, triangle, name, step=None):
    """By its name in lower case, such as `7-year simple`: for every step, or for one."""
    row = page.locator(f'[id="{triangle}.averages"] button[data-choose="{name}"]')
    _click(page, average_cell(page, triangle, name, step) if step else row)


def exclude_ratio(page, triangle, year, step):
    """Or restore it."""
    _click(page, figure(page, f"{triangle}.link.{year}.{step}"))


def diagonal_marker(page, triangle, year):
    return link_ratios(page, triangle).get_by_role("button", name=f"Exclude the {year} diagonal")


def exclude_diagonal(page, triangle, year):
    """Or restore it."""
    _click(page, diagonal_marker(page, triangle, year))


def fit_indication(page, coverage, curve, points):
    return page.locator(f'[id="{coverage}.summary"] tr.indicated td[data-choose="{points}-point {curve}"]')


def choose_fit(page, coverage, curve, points):
    """On the Trend summary tab. The coverage `total` chooses it for all."""
    _click(page, fit_indication(page, coverage, curve, points))
