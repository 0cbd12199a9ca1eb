"""The tab of a rolled-forward filing that sets the new diagonal against what last year's filing expected."""

from typing import Any

from frontend.workbench.subject import Saved
from ratemaking import Calculation


def last_year_html(calculation: Calculation, last_year: Saved) -> tuple[str, dict[str, Any]]:
    raise NotImplementedError
