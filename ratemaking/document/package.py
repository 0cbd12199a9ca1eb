"""What the actuary writes for the package that is filed. None of it moves a figure."""

from ratemaking.declarations.declaration import fact
from ratemaking.document import fields as f
from ratemaking.document.fields import Part


class PackageWords(Part):
    company: f.Name | None = fact(None, "company", "Who makes the filing, for the cover.")
    state: f.Name | None = fact(None, "state", "Where it is filed, for the cover.")
    line: f.Name | None = fact(None, "line of business", "What it covers, for the cover.")
    actuary: f.Name | None = fact(None, "signing actuary", "Who signs it, with any credentials, for the cover.")
    summary: f.Text | None = fact(None, "summary", "The actuary's own words, which open the package.")
    exhibits: dict[f.Name, f.Text] = fact(
        dict,
        "text of the exhibits",
        "The actuary's own words under an exhibit's title, by the exhibit's id.",
        naming=("text of the exhibit {key}",),
        max_length=500,
    )
