"""Dates on a line of years: months are twelfths, and days a share of their month."""

from calendar import monthrange
from datetime import date

from dateutil.relativedelta import relativedelta


def position(day: date) -> float:
    return day.year + (day.month - 1 + (day.day - 1) / monthrange(day.year, day.month)[1]) / 12


def date_at(years: float) -> date:
    """The day nearest to a position."""
    months = round(years * 12, 6)
    year, month = divmod(int(months), 12)
    days = round((months % 1) * monthrange(year, month + 1)[1])
    return date.fromordinal(date(year, month + 1, 1).toordinal() + days)


def midpoint(year: int, basis: str, term_months: int) -> float:
    """The average accident date of a policy year or an accident year."""
    return year + 0.5 + (term_months / 24 if basis == "policy_year" else 0.0)


def average_accident_date(effective: date, term_months: int) -> date:
    """For a year of policies written from the effective date: six months and half a term later."""
    day: date = effective + relativedelta(months=6 + term_months // 2, days=15 * (term_months % 2))
    return day


def short_date(day: date) -> str:
    return f"{day.month}/{day.day}/{day.year}"


def long_date(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"
