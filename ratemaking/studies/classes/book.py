"""What the proposed rates do to a book: each policy is rated at the current rates and at the proposed ones."""

from itertools import pairwise

import numpy as np
import pandas as pd

from ratemaking.errors import Refusal
from ratemaking.formats.classes.merging import as_known
from ratemaking.methods.rounding import round_each
from ratemaking.steps.classes import lines
from ratemaking.steps.classes.graphs import bands_of
from ratemaking.steps.classes.selections import ClassChoices
from ratemaking.steps.classes.table import ClassTable
from ratemaking.studies.classes.book_result import (
    BookEffect,
    BookOptions,
    ChangeBand,
    RenewalCap,
    Segment,
    UnknownClass,
)
from ratemaking.studies.classes.premium import policy_premiums
from ratemaking.wording import counted

CAPS = (0.05, 0.10, 0.15, 0.20, 0.25)
SIZES = (1_000, 5_000, 25_000, 100_000, 500_000)
MOST_UNKNOWN = 100


def effect_on_book(classes: ClassTable, chosen: ClassChoices, rows: pd.DataFrame, options: BookOptions) -> BookEffect:
    """`rows` are as `read_policies` gives them. A policy with a class that the filing lacks is left out whole."""
    places = {code: place for place, code in enumerate(classes.codes)}
    known = {code: places.get(spelt) for code, spelt in _spellings(rows["code"].unique().tolist(), classes).items()}
    rows = rows.assign(**{"class": rows["code"].map(known)})
    unknown = rows[rows["class"].isna()]
    rows = rows[~rows["policy"].isin(unknown["policy"])].astype({"class": int})

    multiplier = chosen.current_multiplier or chosen.multiplier or 1
    current_rates = round_each(classes.at(lines.CURRENT).values * multiplier, 2)
    largest = rows.assign(size=rows["payroll"] * current_rates[rows["class"]]).groupby("policy")["size"].idxmax()
    policies = pd.DataFrame(
        {
            "current": policy_premiums(rows, current_rates, chosen),
            "proposed": policy_premiums(rows, classes.at(lines.RATE).values, chosen),
            "pool": classes.roster.pool_of[rows.loc[largest, "class"]],
        }
    )
    unpriced = int((policies["current"] == 0).sum())
    policies = policies[policies["current"] > 0]
    if policies.empty:
        raise Refusal.at("file", "No policy can be rated: each has a class that the filing lacks, or no premium.")

    changes = (policies["proposed"] / policies["current"] - 1).to_numpy()
    overall = _segment("All policies", policies)
    bands = bands_of(changes)
    pools = classes.roster.pools
    by_group = [
        _segment(pool.owner.name, part) for n, pool in enumerate(pools) if len(part := policies[policies["pool"] == n])
    ]
    return BookEffect(
        overall=overall,
        premium_change=overall.proposed - overall.current,
        rising=int((changes > 0).sum()),
        falling=int((changes < 0).sum()),
        largest_rise=float(changes.max()) if changes.max() > 0 else None,
        largest_fall=float(changes.min()) if changes.min() < 0 else None,
        bands=[ChangeBand(label=name, policies=count) for name, count in zip(bands.names, bands.counts, strict=True)],
        by_size=_by_size(policies),
        by_group=by_group if len(pools) > 1 else [],
        caps=[_capped(policies, cap) for cap in sorted({*CAPS, *([] if options.cap is None else [options.cap])})],
        unknown_classes=_unknown_classes(unknown),
        unrated=unknown["policy"].nunique(),
        notes=_notes(unknown, unpriced, multiplier, chosen),
    )


def _spellings(codes: list[str], classes: ClassTable) -> dict[str, str]:
    exact = set(classes.codes)
    return as_known([code for code in codes if code not in exact], exact) | {
        code: code for code in codes if code in exact
    }


def _segment(label: str, policies: pd.DataFrame) -> Segment:
    current = float(policies["current"].sum())
    proposed = float(policies["proposed"].sum())
    return Segment(
        label=label, policies=len(policies), current=current, proposed=proposed, change=proposed / current - 1
    )


def _by_size(policies: pd.DataFrame) -> list[Segment]:
    between = [f"{low:,} to {high - 1:,}" for low, high in pairwise(SIZES)]
    labels = [f"Under {SIZES[0]:,}", *between, f"{SIZES[-1]:,} or more"]
    bands = np.searchsorted(SIZES, policies["current"], side="right")
    return [_segment(labels[band], policies[bands == band]) for band in np.unique(bands).tolist()]


def _capped(policies: pd.DataFrame, cap: float) -> RenewalCap:
    current = policies["current"].to_numpy()
    given_up = np.maximum(policies["proposed"].to_numpy() - round_each(current * (1 + cap), 0), 0)
    change = (policies["proposed"].sum() - given_up.sum()) / current.sum() - 1
    return RenewalCap(cap=cap, policies=int((given_up > 0).sum()), cost=float(given_up.sum()), change=float(change))


def _unknown_classes(rows: pd.DataFrame) -> list[UnknownClass]:
    totals = rows.groupby("code").agg(policies=("policy", "nunique"), payroll=("payroll", "sum"))
    largest = totals.sort_values("payroll", ascending=False, kind="stable").head(MOST_UNKNOWN)
    found = zip(largest.index, largest["policies"].tolist(), largest["payroll"].tolist(), strict=True)
    return [
        UnknownClass(code=_printable(code), policies=policies, payroll=payroll) for code, policies, payroll in found
    ]


def _printable(code: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in code[:40])


def _notes(unknown: pd.DataFrame, unpriced: int, multiplier: float, chosen: ClassChoices) -> list[str]:
    notes = [
        f"Current rates are the current loss costs × {multiplier:g}, and proposed ones the proposed × "
        f"{chosen.multiplier or 1:g}. Payroll, modifications and the rules for premium are the same on both sides."
    ]
    if len(unknown):
        notes.append("A policy with a class that the filing lacks is not rated, and is in no total.")
    if unknown["code"].nunique() > MOST_UNKNOWN:
        notes.append(f"Of {unknown['code'].nunique():,} such classes, the {MOST_UNKNOWN} largest are listed.")
    if unpriced:
        notes.append(f"Left out for having no premium: {counted(unpriced, 'policyholder')}.")
    return notes
