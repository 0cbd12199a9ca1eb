"""What a loss run's headings and codes say, by their words."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ratemaking.formats.reading.vocabulary import word_set, words

CLAIM = word_set("claim clm sinistre schaden siniestro")
_OTHER_CLAIM = word_set("file case loss occurrence incident accident claims")
NUMBER = word_set("id no nbr num number numero nr nummer ref reference key identifier code")
_SOURCE = word_set("carrier tpa insurer unique master system internal wc")
DATE = word_set("date dates dt dte day datum fecha time timestamp on dol doi doa")
YEAR = word_set("year yr ay py uy cy fy annee jahr month quarter qtr period")

# In the order tried: "transaction effective date" is no policy date, and "loss paid date" no accident date.
DATE_WORDS = {
    "closed_date": word_set("closed close closure closing settled settlement cloture"),
    "valuation_date": word_set(
        "valuation valued val evaluation evaluated eval evl as asof snapshot snap extract cutoff statement run "
        "development dev inventaire bewertung stichtag"
    ),
    "payment_date": word_set(
        "payment paid pay pmt pymt transaction trans tran txn trx tx check cheque posting posted post booked booking "
        "accounting processed disbursement paiement reglement zahlung zahlungs pago"
    ),
    "report_date": word_set("report reported reporting rpt rptd notice notified notification received open opened"),
    "policy_date": word_set("policy pol effective eff inception underwriting uw py uy"),
    "accident_date": word_set(
        "accident acc accdt acdt injury inj loss occurrence occurred occur occ incident event dol doi doa ay origin "
        "incurred claim survenance sinistre schaden unfall siniestro"
    ),
}
OTHER_DATE = word_set(
    "birth dob born hire hired death return rtw last first prior previous next expiration expiry expires exp "
    "termination reopen reopened service from through thru mmi print printed"
)
AGE = word_set("dev devel development lag maturity")

# In the order tried: "case incurred" is no reserve.
KIND_WORDS = {
    "incurred": word_set("incurred inc incd incur reported charge"),
    "reserve": word_set("reserve reserves reserved res resv rsv outstanding outstdg os ocr case unpaid future"),
    "recovery": word_set("recovery recoveries recovered recov subrogation subro salvage recours"),
    "paid": word_set("paid pd pay payment payments pmt pmts pymt check paye paiement reglement zahlung bezahlt pagado"),
}
BENEFIT_WORDS = {
    "expense": word_set("expense expenses exp alae dcc dcce lae legal defense"),
    "medical": word_set("medical med meds"),
    "indemnity": word_set("indemnity ind indem indemn comp compensation disability ttd tpd ppd ptd"),
}
# Parts of one benefit, which may be added up.
COMPONENTS = word_set("ttd tpd ppd ptd legal defense")
MOVEMENT = word_set("incremental increment incr change changes chg movement delta transaction trans txn period")
STANDING = word_set("cumulative cum cumul todate td itd ltd balance bal running ending")
AMOUNT = word_set("amount amounts amt loss losses cost costs value montant betrag importe")
_PLAIN = word_set("total tot sum claim claims usd dollars of the and in this current net gross allocated wc benefits")
NOT_LOSS = NUMBER | word_set(
    "count counts cnt wage wages aww rate premium payroll exposure deductible limit age days weeks hours pct percent "
    "zip ratio factor ibnr ultimate prior previous beginning retention ceded reinsurance ssn phone class status type "
    "flag indicator lag ytd seq sequence index unnamed row line cause nature part location"
)

STATUS = word_set("status stat state open closed")
TYPE = word_set("type category cat kind coverage cov benefit bucket component transaction trans txn measure")
CLASS = word_set("class classification ncci")
SEGMENT = word_set("company insurer carrier entity state jurisdiction line lob currency")
OPEN = word_set("open opened o op reopen reopened re r ro active pending ouvert offen")
CLOSED = word_set("closed close c cl cls clsd reclosed rc final finalized f settled denied cwp cwop clos geschlossen")

_LOSS_WORDS = frozenset().union(*KIND_WORDS.values(), *BENEFIT_WORDS.values(), MOVEMENT, STANDING, AMOUNT, _PLAIN)
_KNOWN = _LOSS_WORDS.union(*DATE_WORDS.values(), CLAIM, NUMBER, DATE, YEAR, OTHER_DATE, NOT_LOSS, TYPE, CLASS, {"file"})
_PHRASES = {r"\bto date\b": "todate", r"\bo s\b": "os", r"\b(lost time|wage loss|time loss)\b": "indemnity"}


@dataclass(frozen=True, slots=True)
class AmountName:
    """What a heading or a row's type says about an amount. `plain` means that it says nothing else."""

    benefit: str | None
    kind: str | None
    plain: bool


@lru_cache(maxsize=4096)
def words_of(text: str) -> frozenset[str]:
    """`CLAIMNO`, `claim_no` and `Claim #` all give claim and no."""
    spaced = " ".join(words(text.replace("#", " no ").replace("°", "o")))
    spaced = " ".join(part for word in spaced.split() for part in _split(word) or [word])
    for phrase, word in _PHRASES.items():
        spaced = re.sub(phrase, word, spaced)
    return frozenset(spaced.split())


def says(text: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(words_of(text))


def claim_rank(heading: str) -> int:
    """How surely a heading names the claim's number: 0 if it does not."""
    found = words_of(heading)
    rest = found - NUMBER - _SOURCE
    if len(rest) == 1 and rest <= CLAIM:
        return 4 if found & (NUMBER - {"code"}) else 3
    if len(rest) == 1 and rest <= _OTHER_CLAIM and found & (NUMBER - {"code"}):
        return 2
    return 1 if found & NUMBER - {"code"} and rest <= {"claimant"} else 0


def date_field(heading: str) -> str | None:
    if says(heading, OTHER_DATE):
        return None
    return next((field for field, vocabulary in DATE_WORDS.items() if says(heading, vocabulary)), None)


def amount_name(text: str) -> AmountName:
    found = frozenset(word for word in words_of(text) if not word.isdigit())
    if "net" in found and found & (KIND_WORDS["paid"] | KIND_WORDS["incurred"]):
        found -= KIND_WORDS["recovery"]
    if "ptd" in found and found & (BENEFIT_WORDS["medical"] | BENEFIT_WORDS["expense"] | {"indemnity", "total"}):
        # Paid to date, and not permanent total disability.
        found = found - {"ptd"} | {"paid"}
    benefits = [benefit for benefit, vocabulary in BENEFIT_WORDS.items() if found & vocabulary]
    kinds = [kind for kind, vocabulary in KIND_WORDS.items() if found & vocabulary]
    includes = "loss" in found and benefits == ["expense"] and bool(re.search(r"(?i)and|incl|plus|[&+]", text))
    benefit = benefits[0] if len(benefits) == 1 and not includes else None
    return AmountName(benefit, next(iter(kinds), None), found <= _LOSS_WORDS and not found & COMPONENTS)


def status_of(code: str) -> str | None:
    found = frozenset(words(code))
    if found & CLOSED:
        return "closed"
    return "open" if found & OPEN else None


def _split(word: str) -> list[str]:
    """The known words that run together in this one, or nothing."""
    if word in _KNOWN:
        return [word]
    for length in range(min(len(word), 40) - 2, 1, -1):
        if len(word) <= 40 and word[:length] in _KNOWN and (rest := _split(word[length:])):
            return [word[:length], *rest]
    return []
