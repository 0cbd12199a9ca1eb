"""The first step of a new filing, and the upload of a document."""

from calendar import month_name
from typing import Any

from django import forms

from frontend.workbench.structure import PATTERNS, add_coverage, set_pattern, set_source
from ratemaking.document import FORMAT, fields, validate
from ratemaking.errors import Refusal
from ratemaking.formats.reading.limits import FILE_BYTES

SOURCES = {
    "incurred": "Incurred loss triangles",
    "paid": "Paid loss triangles",
    "both": "Incurred and paid triangles",
    "loss_run": "A loss run: a list of claims or payments",
    "link_ratios": "Latest amounts, with link ratios",
    "to_ultimate": "Latest amounts, with factors to ultimate",
    "loss_ratios": "Ultimate loss ratios, already developed",
}


class NewFilingForm(forms.Form):
    name = forms.CharField(max_length=200, widget=forms.TextInput({"autofocus": True}))
    effective_date = forms.DateField(
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), help_text="When the new rates take effect."
    )
    basis = forms.ChoiceField(choices={"policy_year": "Policy year", "accident_year": "Accident year"})
    year_start_month = forms.TypedChoiceField(
        label="Each year starts in",
        choices={month: month_name[month] for month in range(1, 13)},
        coerce=int,
        required=False,
        help_text="A year is named for the one in which it starts.",
    )
    first_report_months = forms.IntegerField(
        label="Age at the first report, months",
        min_value=1,
        max_value=240,
        required=False,
        help_text="Optional. With 15, triangles are headed 15, 27, 39 and so on, in place of 1, 2, 3.",
    )
    coverages = forms.CharField(
        initial="Indemnity\nMedical",
        widget=forms.Textarea({"rows": 3}),
        help_text="One name on each line. One named ALAE is taken as a ratio to the others.",
    )
    source = forms.ChoiceField(
        label="What you have", choices=SOURCES, help_text="You can change this for each coverage later."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""
        self.document: dict[str, Any] = {}

    def clean_coverages(self) -> list[str]:
        names = [line.strip() for line in self.cleaned_data["coverages"].splitlines() if line.strip()]
        if len(names) > fields.MOST_COVERAGES:
            raise forms.ValidationError(f"There are {len(names)}, and the limit is {fields.MOST_COVERAGES}.")
        if twice := [name for index, name in enumerate(names) if name in names[:index]]:
            raise forms.ValidationError(f"“{twice[0]}” is there twice.")
        return names

    def clean(self) -> None:
        if self.errors:
            return
        entered = self.cleaned_data
        self.document = {
            "format": FORMAT,
            "name": entered["name"],
            "effective_date": entered["effective_date"].isoformat(),
            "data": {"basis": entered["basis"], "years": [], "coverages": []},
            "selections": {},
        }
        if entered["year_start_month"] not in ("", 1):
            self.document["data"]["year_start_month"] = entered["year_start_month"]
        if entered["first_report_months"]:
            self.document["data"]["first_report_months"] = entered["first_report_months"]
        source = "both" if entered["source"] == "loss_run" else entered["source"]
        for name in entered["coverages"]:
            add_coverage(self.document, name, source)
        for index, coverage in enumerate(self.document["data"]["coverages"] if source in PATTERNS else ()):
            # Allocated expense is commonly developed from what is paid.
            kind = "paid" if coverage.get("allocated_expense") else "incurred"
            set_source(self.document, index, kind)
            set_pattern(self.document, index, kind, source)
        try:
            validate(self.document)
        except Refusal as refusal:
            for problem in refusal.problems:
                self.add_error(problem.path if problem.path in self.fields else "coverages", problem.message)


class UploadForm(forms.Form):
    document = forms.FileField(
        label="Filing document",
        label_suffix="",
        widget=forms.FileInput({"accept": ".json,application/json"}),
        help_text="A .json file, as downloaded from a filing.",
    )

    def clean_document(self) -> bytes:
        # One byte over the limit is enough for the reader to refuse it.
        content: bytes = self.cleaned_data["document"].read(FILE_BYTES + 1)
        return content

    def refuse(self, refusal: Refusal) -> None:
        for problem in refusal.problems:
            self.add_error("document", problem.message)
