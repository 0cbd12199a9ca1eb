"""What a column of a class table holds, by its heading."""

import re
from collections.abc import Mapping, Sequence

from ratemaking.formats.reading.vocabulary import word_set, words

IGNORE = "ignore"
# The part of losses that are not divided.
WHOLE = "total"
SINGLE_FIELDS = {
    "code": "Class code",
    "name": "Name",
    "group": "Industry group",
    "current": "Current loss cost",
    "year": "Year",
    "edition": "Effective date",
    "part": "Part of the losses",
}
BY_PART = {"losses": "Losses", "underlying": "Underlying pure premium", "national": "National pure premium"}

_CODE = word_set("class classes classcode classification code cls cl ncci")
_NUMBER = word_set("no number num id cd wc rating manual risk")
_NAME = word_set("name description desc phraseology title")
_PAYROLL = word_set("payroll payrolls exposure exposures remuneration wages")
_LOSSES = word_set("loss losses incurred reported")
_PLAIN = _LOSSES | word_set("total all amount amounts limited in of the usd year py ay policy accident pure premium pp")
_UNITS = word_set("thousands thousand millions hundreds s")
_NOT_LOSS = word_set(
    "count counts claims number ratio rate expected factor premium paid reserve reserves ultimate frequency cost"
)
_PARTS = word_set("indemnity medical serious nonserious expense alae")
_SHORT = {"ind": "indemnity", "indem": "indemnity", "med": "medical"}
_SCALES = ((r"million", 1e6), (r"thousand|\b000s?\b", 1e3), (r"hundred|\b[01]?00s\b|\(00\)", 1e2))


def _words(heading: str) -> list[str]:
    return [_SHORT.get(word, word) for word in words(heading) if not word.isdigit()]


def names_the_class(heading: str) -> bool:
    found = set(_words(heading))
    return bool(found & _CODE) and found <= _CODE | _NUMBER


def names_payroll(heading: str) -> bool:
    return bool(_PAYROLL.intersection(_words(heading)))


def has_a_class_column(headings: Sequence[str]) -> bool:
    return sum(map(bool, headings)) > 1 and any(map(names_the_class, headings))


def year_in(heading: str) -> int | None:
    found = re.search(r"(?<!\d)(?:19|20|21)\d\d(?!\d)", heading)
    return int(found[0]) if found else None


def scale_of(heading: str) -> float:
    return next((scale for pattern, scale in _SCALES if re.search(pattern, heading, re.IGNORECASE)), 1.0)


def part_named(text: str, coverages: Mapping[str, str]) -> str:
    """A coverage's id, if the text names one. Otherwise an id made of its words."""
    own = [word for word in _words(text) if word not in _PLAIN | _UNITS and word not in BY_PART]
    for id, name in coverages.items():
        if own and own in (_words(id), _words(name)):
            return id
    if not own:
        return next(iter(coverages)) if len(coverages) == 1 else WHOLE
    return "_".join(own)[:60]


def field_of(heading: str, coverages: Mapping[str, str]) -> str:
    """One of `SINGLE_FIELDS`, `payroll`, a key of `BY_PART` with `:PART`, or IGNORE."""
    found = set(_words(heading))
    part = part_named(heading, coverages)
    if names_the_class(heading):
        return "code"
    if found & {"group", "industry", "ig"} and "hazard" not in found:
        return "group"
    if found & _NAME:
        return "name"
    if names_payroll(heading):
        return "payroll"
    for kind in ("underlying", "national"):
        if kind in found:
            return f"{kind}:{part}"
    is_loss_cost = {"loss", "cost"} <= found or {"loss", "costs"} <= found or found & {"lc", "losscost"}
    if is_loss_cost or (found and found <= {"current", "rate", "manual"}):
        return IGNORE if found & {"proposed", "prior", "previous", "multiplier", "change"} else "current"
    if found & {"effective", "edition"}:
        return "edition"
    if found and found <= {"year", "yr", "py", "ay", "policy", "accident", "period"} and not year_in(heading):
        return "year"
    if found and found <= {"part", "coverage", "benefit", "type", "loss", "injury"} and found != {"loss"}:
        return "part"
    is_a_part = found & _PARTS or (found - _PLAIN - _UNITS and part in coverages)
    return f"losses:{part}" if (found & _LOSSES or is_a_part) and not found & _NOT_LOSS else IGNORE
