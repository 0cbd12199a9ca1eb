"""The words by which headings and titles are recognised."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import TypeVar

Item = TypeVar("Item")


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


ORIGIN = word_set(
    "accident acc policy pol origin origine underwriting uw injury occurrence survenance cohort ay py uy uwy "
    "accidentyear policyyear accyr anfalljahr"
)
YEAR = word_set("year years yr yrs annee jahr ano anno exercice fy")
# The word that marks a quarter or a month as being of a year such as 2019/20.
SPANNING = "spanning"
FISCAL = word_set("fy fye fiscal") | {SPANNING}
ENDING = word_set("end ended ending fye")
MONTHS = word_set("m mo mos mon mth mths month months mois monate meses")
QUARTERS = word_set("q qtr qtrs quarter quarters")
AGE = MONTHS | word_set(
    "age ages dev devel development developpement lag maturity delay duration report rpt dy developmentlag "
    "entwicklungsjahr"
)
PAYMENT = word_set("payment transaction")
VALUATION = PAYMENT | word_set(
    "valuation valued val evaluation evaluated eval calendar cal cy as asof ye developmentyear"
)
# Columns whose values are parts of one whole, which may be added up.
SEGMENT = word_set(
    "company co insurer carrier entity group grcode grname naic state region territory class segment division "
    "line lob industry program"
)
IDENTIFIER = SEGMENT | word_set("id code index unnamed")
MEASURE = word_set(
    "paid incurred reported outstanding reserve reserves case count counts premium ultimate ibnr gross net ceded "
    "direct cumulative incremental actual projected"
)
AMOUNT = MEASURE | word_set("amount amounts loss losses claims payroll exposure")
RATIO = word_set("ratio ratios factor factors ldf ldfs cdf cdfs link ata lr")
INCREMENTAL = word_set("incremental incrementals increments increment incr incrementaux noncumulative")
CUMULATIVE = word_set("cumulative cumulated cum cumul cumule cumules")
TOTAL = word_set("total totals totaux subtotal sum all combined countrywide summe gesamt somme")
_SUMMARY = (
    TOTAL
    | RATIO
    | word_set(
        "average averages avg mean median weighted wtd selected latest ultimate ult tail check prior earlier before "
        "older pre note notes source"
    )
)
_BASES = {
    "policy_year": word_set("policy pol py policyyear underwriting uw uy uwy"),
    "accident_year": word_set("accident acc ay accidentyear accyr injury occurrence survenance anfalljahr"),
}
_THOUSANDS = re.compile(r"(?<![\d,.])0{3}'?s?\b|thousand|\$ ?k\b|\bk[$€]|milliers|\$1,?000s?\b", re.IGNORECASE)
_MILLIONS = re.compile(r"(?<!per )(?<!per \$)(?<!1 )\bmillions?\b|\$ ?mm?\b", re.IGNORECASE)
# Headings of years and dates, whose words would otherwise say what the amounts are.
_PHRASES = {
    re.compile(r"years? in which (premiums were earned and )?losses were incurred"): "accident year",
    re.compile(r"years? in which policies were issued"): "policy year",
    re.compile(r"\b(date of loss|loss date|dol|doi)\b"): "accident date",
}
_ULTIMATE = re.compile(r"9{3,5}(\.0+)?|(9999|226[12])-\d\d-\d\d.*|\d\d?/\d\d?/9999|226[12]")
_ROW_NUMBER = re.compile(r"(row|record|rec|item|seq|obs)( (no|nr|num|number))?|no|nr|s no|sr no")
_NUMBERED = "(id|no|nr|num|number|nbr|key|ref|reference|identifier)"
_CLAIM_NUMBER = re.compile(rf"(.* )?(claim|clm|claimant|file|case) ?{_NUMBERED}")
_POLICY_NUMBER = re.compile(rf"(policy|pol) ?{_NUMBERED}")


def words(text: str) -> list[str]:
    """`CumPaidLoss_D` gives cum, paid, loss and d."""
    return _plain(text[:3000]).split()


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text)
    letters = "".join(c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    plain = " ".join(re.findall(r"[^\W\d_]+|\d+", letters.casefold()))
    for phrase, meaning in _PHRASES.items():
        plain = phrase.sub(meaning, plain)
    return plain


def mentions(text: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(words(text))


def is_summary(text: str) -> bool:
    """Whether a label marks a total, an average, or several years lumped together."""
    return mentions(text, _SUMMARY) or bool(re.fullmatch(r"\d{4} ?(?:-|–|to) ?\d{4}|[<≤]=? ?\d{4}", text))


def is_ultimate(age: str) -> bool:
    """Reserving programs write the age at ultimate as 999 or 9999, or as the last date that they can hold."""
    return bool(_ULTIMATE.fullmatch(age))


def is_aside(age: str) -> bool:
    """Whether what stands among the ages marks a total, an average or the ultimate."""
    return is_summary(age) or is_ultimate(age)


def names_claims(heading: str) -> bool:
    return bool(_CLAIM_NUMBER.fullmatch(_plain(heading.replace("#", " no"))))


def names_codes(heading: str) -> bool:
    """Whether the numbers under a heading name things, and are no amounts."""
    plain = _plain(heading.replace("#", " no"))
    if _ROW_NUMBER.fullmatch(plain) or _POLICY_NUMBER.fullmatch(plain) or names_claims(heading):
        return True
    return mentions(heading, IDENTIFIER) and not mentions(heading, AMOUNT)


def unit_of(text: str) -> str | None:
    return "thousands" if _THOUSANDS.search(text) else "millions" if _MILLIONS.search(text) else None


def basis_of(text: str) -> str | None:
    named = [basis for basis, names in _BASES.items() if mentions(text, names)]
    return named[0] if len(named) == 1 else None


def contradiction(wanted: str, found: str) -> tuple[str, str] | None:
    """Two words, such as paid and incurred, that show a file to hold another triangle than the one wanted."""
    asked, has = ({"incurred" if word == "reported" else word for word in words(text)} for text in (wanted, found))
    for pair in ({"paid", "incurred"}, {"indemnity", "medical"}):
        if len(asked & pair) == len(has & pair) == 1 and asked & pair != has & pair:
            return min(asked & pair), min(has & pair)
    return None


def matching(wanted: str, named: Iterable[tuple[str, Item]]) -> list[Item]:
    """What a user means by a name: the exact one, else the same letters, else all that have its words."""
    names = [(name, words(name), item) for name, item in named]
    asked = words(wanted)
    return (
        [item for name, _, item in names if name == wanted]
        or [item for _, has, item in names if asked and "".join(has) == "".join(asked)]
        or [item for _, has, item in names if asked and set(asked) <= set(has)]
    )
