"""What a column of a loss run can hold."""

BENEFITS = {"indemnity": "Indemnity", "medical": "Medical", "expense": "Expense", "total": "Total"}
KINDS = {"paid": "paid", "reserve": "case reserve", "incurred": "incurred", "recovery": "recoveries"}
IGNORE = "ignore"
# An amount whose benefit or kind is told by the row's type, or by nothing.
AMOUNT = "amount"

DATES = {
    "accident_date": "Accident date or year",
    "policy_date": "Policy date or year",
    "valuation_date": "Valuation date",
    "payment_date": "Payment date",
    "report_date": "Date reported",
    "closed_date": "Date closed",
}
AMOUNTS = {
    f"{benefit}_{kind}": f"{benefit_name} {kind_name}"
    for benefit, benefit_name in BENEFITS.items()
    for kind, kind_name in KINDS.items()
}
FIELDS = {
    "claim": "Claim number",
    **DATES,
    "age": "Age of the year",
    **AMOUNTS,
    AMOUNT: "Amount, by the row's type",
    "type": "Type of the row's amount",
    "status": "Status",
    "class": "Class",
}
ORIGINS = {"accident_year": "accident_date", "policy_year": "policy_date"}
# What says when a row's amounts stood or moved, the best first.
TIMES = ("valuation_date", "payment_date", "age")


def is_amount(field: str) -> bool:
    return field in AMOUNTS or field == AMOUNT


def benefit_of(field: str) -> str:
    return field.partition("_")[0]


def kind_of(field: str) -> str:
    return field.partition("_")[2]
