"""A list of policies: a row for each class of each policy. No message names a policy."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ratemaking.errors import Refusal
from ratemaking.formats.classes import headings
from ratemaking.formats.classes.listing import TOTAL, Listing, listings
from ratemaking.formats.loss_runs.cells import Flags, Floats
from ratemaking.formats.reading.numbers import is_blank, quoted, spell
from ratemaking.formats.reading.vocabulary import word_set, words

_POLICY = word_set("policy pol policyno policynumber account risk")
_NUMBER = word_set("no number num nbr id ref")
_MODIFICATION = word_set("mod modification modifier emod xmod emr")
_SCHEDULE = word_set("schedule sched")
_NO_LIST = "Found no list of policies. It needs a row of headings with Policy, Class and Payroll."


def _field(heading: str) -> str:
    found = set(words(heading))
    if found & _SCHEDULE:
        return "schedule"
    if found & _MODIFICATION:
        return "modification"
    if headings.names_payroll(heading):
        return "payroll"
    if headings.names_the_class(heading):
        return "code"
    return "policy" if found and found <= _POLICY | _NUMBER else ""


def _is_heading(row: Sequence[str]) -> bool:
    return {"policy", "code", "payroll"} <= set(map(_field, row))


def read_policies(content: bytes) -> tuple[pd.DataFrame, list[str]]:
    """Rows of `policy` (a serial number), `code`, `payroll`, `modification` and `schedule` (factors); and notes."""
    found = listings(content, "", _is_heading)
    if len(found) != 1:
        raise Refusal.at("file", "Several sheets list policies. Send a file with one." if found else _NO_LIST)
    listing = found[0]
    columns: dict[str, int] = {}
    for column, heading in enumerate(listing.headings):
        first = columns.setdefault(_field(heading), column)
        if _field(heading) and first != column:
            both = f"{quoted(listing.headings[first])} and {quoted(heading)}"
            raise Refusal.at("file", f"{both} could be the same thing. Remove or rename one of them.")
    policies = listing.texts(columns["policy"])
    codes = listing.texts(columns["code"])
    payroll = listing.numbers([columns["payroll"]])[columns["payroll"]]
    no_policy = policies.where([not text for text in policies.texts])
    no_code = codes.where([not text for text in codes.texts])
    is_total = codes.where([bool(TOTAL.fullmatch(text)) for text in codes.texts])
    for row in np.flatnonzero(no_code & ~no_policy).tolist():
        is_total[row] = bool(TOTAL.fullmatch(policies.texts[policies.codes[row]]))
    kept = ~is_total & ~(no_code & np.isnan(payroll))
    _refuse_any(listing, kept & no_policy, columns["policy"], "the policy number is blank.")
    _refuse_any(listing, kept & no_code, columns["code"], "the class is blank.")
    _refuse_any(listing, kept & np.isnan(payroll), columns["payroll"], "the payroll is blank.")
    _refuse_any(listing, kept & np.isinf(payroll), columns["payroll"], "the payroll is not a number.")
    _refuse_any(listing, kept & (payroll < 0), columns["payroll"], "the payroll is below zero.")
    if not kept.any():
        raise Refusal.at("file", "The list has no policy below its headings.")

    notes = []
    scale = headings.scale_of(listing.headings[columns["payroll"]])
    if scale != 1:
        notes.append(f"Payroll was multiplied by {scale:,.0f}, as its heading says.")
    # Each cell is trimmed, so two spellings may have become one.
    serial = pd.factorize(np.array(policies.texts, dtype=object))[0][policies.codes]
    rows = pd.DataFrame({"policy": serial, "code": np.array(codes.texts, dtype=object)[codes.codes]})
    rows["payroll"] = payroll * scale
    for name, read in (("modification", _modifications), ("schedule", _schedules)):
        rows[name] = read(listing, columns[name], kept, notes) if name in columns else np.nan
    rows = rows[kept]
    for name in ("modification", "schedule"):
        first_given = rows.groupby("policy")[name].transform("first")
        differs = rows.index[rows[name].notna() & (rows[name] != first_given)]
        if len(differs):
            raise listing.refusal(int(differs[0]), columns[name], "an earlier row of this policy has another value.")
        rows[name] = first_given.fillna(1.0)
    return rows, notes


def _refuse_any(listing: Listing, faulty: Flags, column: int, said: str) -> None:
    rows = np.flatnonzero(faulty)
    if len(rows):
        more = f" So it is in {len(rows) - 1:,} more." if len(rows) > 1 else ""
        raise listing.refusal(int(rows[0]), column, said + more)


def _ratios(listing: Listing, column: int, kept: Flags) -> Floats:
    """5% is 0.05. A ratio has no thousands, so a comma is its decimal mark."""
    texts = listing.texts(column)
    values = []
    for text in texts.texts:
        spelling = spell(text)
        value = spelling and (spelling.comma if "," in text else spelling.point)
        values.append(np.nan if is_blank(text) else np.inf if value is None else value)
    ratios = np.where(kept, np.array(values, dtype=float)[texts.codes], np.nan)
    _refuse_any(listing, np.isinf(ratios), column, "this is not a number.")
    return ratios


def _modifications(listing: Listing, column: int, kept: Flags, notes: list[str]) -> Floats:
    factors = _ratios(listing, column, kept)
    if (factors > 10).any() and not (factors <= 10).any():
        notes.append("Experience modifications were read as percentages: 95 is 0.95.")
        factors = factors / 100
    _refuse_any(listing, (factors <= 0) | (factors > 10), column, "a modification is a factor, such as 0.95.")
    return factors


def _schedules(listing: Listing, column: int, kept: Flags, notes: list[str]) -> Floats:
    """Written as factors (0.90), as changes (-0.10 or -10%), or in points (-10)."""
    values = _ratios(listing, column, kept)
    given = values[~np.isnan(values)]
    if ((given > 0.5) & (given < 2)).all():
        return values
    in_points = bool((np.abs(given) >= 2).any())
    said = "schedule ratings are all factors, as 0.90, or all changes, as -10%."
    _refuse_any(listing, np.abs(values) > (50 if in_points else 0.5), column, said)
    heading = set(words(listing.headings[column]))
    are_credits = "credit" in heading and "debit" not in heading and (given >= 0).all()
    example = f"{'' if are_credits else '-'}{'10' if in_points else '0.10'}"
    notes.append(f"Schedule ratings were read so that {example} is a credit of 10%.")
    return 1 + values * (-1 if are_credits else 1) / (100 if in_points else 1)
