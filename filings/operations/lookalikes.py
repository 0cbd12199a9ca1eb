"""User names that a reader of the record could take for one another."""

import unicodedata

from django.contrib.auth.models import User

# What plain letters and digits are mistaken for, once case is gone.
_PLAIN = str.maketrans({"i": "l", "1": "l", "0": "o", "m": "rn", "w": "vv"})


def _in_ascii(letter: str) -> str:
    """By Unicode's table of confusable characters."""
    if letter.isascii():
        return letter
    # The table takes megabytes, and most installations never need it.
    from confusable_homoglyphs.confusables import confusables_data

    return next((each["c"] for each in confusables_data.get(letter, ()) if each["c"].isascii()), letter)


def outline(name: str) -> str:
    """A name without its case, accents and punctuation, and with look-alike letters as one."""
    letters = "".join(map(_in_ascii, unicodedata.normalize("NFKD", name))).casefold()
    return "".join(letter for letter in map(_in_ascii, letters) if letter.isalnum()).translate(_PLAIN)


def is_taken(name: str) -> bool:
    wanted = outline(name)
    return any(outline(other) == wanted for other in User.objects.values_list("username", flat=True))
