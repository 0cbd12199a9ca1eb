"""What to do with this year's change, adjustments and weights when a filing is rolled forward."""

from typing import Any

from django import forms

from filings.operations.rolling import Offer
from frontend.workbench.entries import entry_text, read_entry
from ratemaking.document import FilingDocument, stale
from ratemaking.document.roll_forward import Choices
from ratemaking.document.wording import runs
from ratemaking.wording import joined

RESTATE = {
    "restate": "Restate them for the change",
    "flag": "Leave them, marked as stale until I replace them",
}
FREQUENCIES = {
    "ask": "Leave them, and remind me to review them",
    "restate": "They are per unit of premium or expected losses: restate them for the change",
    "keep": "They are per unit of payroll or another exposure: keep them",
}
ADJUSTMENT = {"ask": "Carry over, and remind me to review it", "keep": "It still applies", "drop": "Remove it"}


class RollForm(forms.Form):
    """Nothing is required, so an empty form rolls the filing forward without the change."""

    take = forms.BooleanField(required=False, label="Take it as a rate change")
    change = forms.CharField(
        required=False, label="Change, %", help_text="Type the approved change, if that is different."
    )
    date = forms.DateField(required=False, label="Effective", widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))

    def __init__(self, filing: FilingDocument, offer: Offer, data: Any = None) -> None:
        self.already_taken = any(known.date == offer.date for known in filing.data.rate_changes)
        initial = {"take": not self.already_taken, "change": entry_text("percent", offer.change), "date": offer.date}
        super().__init__(data, initial=initial, label_suffix="")
        kinds = stale.kinds_at_a_rate_level(filing)
        if certain := [kind for kind in kinds if kind != stale.FREQUENCIES]:
            self._ask("typed", f"Typed at the old rate level: the {joined(certain)}", RESTATE, forms.RadioSelect)
        if stale.FREQUENCIES in kinds:
            self._ask("frequencies", "The typed claim frequencies", FREQUENCIES, forms.RadioSelect)
        if weights := stale.chosen_weights(filing):
            shown = joined(f"{weight:g}" for weight in weights.values())
            following = runs(year + 1 for year in stale.weights_by_year(filing))
            options = {"move": f"Move them to {following}", "equal": "Weight the years equally"}
            self._ask("weights", f"The weights {shown} are for {runs(weights)}", options, forms.RadioSelect)
        self.adjustments = {}
        for key in ("adjustments", "overall_adjustments"):
            for index, adjustment in enumerate(getattr(filing.selections, key)):
                self.adjustments[f"{key}-{index}"] = f"selections.{key}.{index}"
                self._ask(f"{key}-{index}", adjustment.name, ADJUSTMENT, forms.Select)

    def _ask(self, name: str, label: str, options: dict[str, str], widget: type[forms.Widget]) -> None:
        first = next(iter(options))
        self.fields[name] = forms.ChoiceField(
            required=False, label=label, choices=options, initial=first, widget=widget
        )

    def adjustment_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.adjustments]

    def clean(self) -> None:
        entered = self.cleaned_data
        if not entered.get("take"):
            return
        entered["size"] = read_entry("percent", entered.get("change", ""))
        if not (isinstance(entered["size"], int | float) and -1 < entered["size"] <= 100):
            self.add_error("change", "Type a percentage above -100, such as -6.21.")
        if "date" not in self.errors and not entered.get("date"):
            self.add_error("date", "Give the date on which the change took effect.")

    def choices(self) -> Choices:
        entered = self.cleaned_data
        return Choices(
            change=entered.get("size"),
            date=entered["date"],
            restate=entered.get("typed") != "flag",
            frequencies=entered.get("frequencies") or "ask",
            weights=entered.get("weights") or "ask",
            kept=[path for name, path in self.adjustments.items() if entered[name] == "keep"],
            dropped=[path for name, path in self.adjustments.items() if entered[name] == "drop"],
        )
