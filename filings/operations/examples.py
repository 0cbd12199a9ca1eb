"""The examples, which every user can read and copy, and administrators can edit."""

from django.contrib.auth.models import User
from django.db import transaction

from filings.models import Filing, Role
from filings.operations import filings, members, revisions
from ratemaking import examples


def load_examples() -> list[Filing]:
    """Store those that have never been stored, and return them."""
    stored = set(Filing.objects.exclude(example="").values_list("example", flat=True))
    loaded = []
    # In reverse, because the list shows the newest first.
    for name in reversed(examples.names()):
        if name not in stored:
            new = revisions.checked(examples.load(name))
            with transaction.atomic():
                filing = filings.create_checked(None, new, "Loaded the example", example=name)
                for user in User.objects.filter(is_staff=True):
                    members.join(None, filing, user, Role.ACTUARY)
            loaded.append(filing)
    return loaded


def join_examples(user: User) -> None:
    for filing in Filing.objects.exclude(example="").exclude(memberships__user=user):
        members.join(None, filing, user, Role.ACTUARY)
