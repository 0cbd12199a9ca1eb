"""Telling members of a request for review, a reply, a mention or a decision; and noting what they have seen."""

import re
from collections.abc import Iterable

from django.contrib.auth.models import User
from django.db.models import QuerySet

from filings import mail
from filings.models import Activity, Comment, Filing, Membership, NoMail, Notice, Occasion, Role, Thread

# A name may end with a full stop, and so may the sentence.
_MENTION = re.compile(r"(?<![\w.@+-])@([\w.@+-]+)")


def _others(entry: Activity) -> QuerySet[Membership]:
    members = entry.filing.memberships.filter(user__is_active=True).select_related("user")
    return members.exclude(user=entry.actor)


def _tell(people: Iterable[User], entry: Activity, occasion: Occasion, thread: Thread | None = None) -> None:
    notices = [Notice(user=person, activity=entry, occasion=occasion, thread=thread) for person in people]
    Notice.objects.bulk_create(notices)
    mail.send_notices(notices)


def of_step(entry: Activity, occasion: Occasion) -> None:
    """Reviewers hear of a request; they and the actuaries hear of a decision. It outdates the steps before it."""
    Notice.objects.filter(activity__filing=entry.filing, thread=None).delete()
    roles = [Role.REVIEWER] if occasion == Occasion.REVIEW else [Role.ACTUARY, Role.REVIEWER]
    _tell((member.user for member in _others(entry).filter(role__in=roles)), entry, occasion)


def withdraw_request(filing: Filing) -> None:
    Notice.objects.filter(activity__filing=filing, occasion=Occasion.REVIEW).delete()


def of_comment(entry: Activity, comment: Comment) -> None:
    """Members who are named with an @, and those who have written in its thread."""
    typed = [name.casefold() for name in _MENTION.findall(comment.text)]
    named = {*typed, *(name.rstrip(".") for name in typed)}
    writers = set(Comment.objects.filter(thread=comment.thread).values_list("author", flat=True))
    people = [member.user for member in _others(entry)]
    mentioned = [person for person in people if person.username.casefold() in named]
    answered = [person for person in people if person.pk in writers and person not in mentioned]
    _tell(mentioned, entry, Occasion.MENTION, comment.thread)
    _tell(answered, entry, Occasion.REPLY, comment.thread)


def notices_of(user: User) -> QuerySet[Notice]:
    """Newest first. Someone who has left a filing hears no more of it."""
    notices = Notice.objects.filter(user=user, activity__filing__memberships__user=user)
    return notices.select_related("activity__actor", "activity__filing").order_by("-id")


def clear(user: User) -> None:
    Notice.objects.filter(user=user).delete()


def note_seen(user: User, filing: Filing, page: str, revision: int | None, up_to: int) -> None:
    """They have that page on their screen, as it stood at the activity `up_to`, and perhaps a revision's figures."""
    shown = notices_of(user).filter(activity__filing=filing, activity__lte=up_to)
    seen = [each.pk for each in shown if each.page == page]
    if seen:
        Notice.objects.filter(pk__in=seen).delete()
    if revision is not None and revision <= filing.latest.number:
        behind = filing.memberships.filter(user=user, seen_revision__lt=revision)
        # Asked first, since on SQLite even an update of no rows waits for the one writer.
        if behind.exists():
            behind.update(seen_revision=revision)


def last_looked_at(user: User, filing: Filing) -> int | None:
    """The revision that a reviewer last saw, if there is a later one."""
    reviewing = filing.memberships.filter(user=user, role=Role.REVIEWER)
    behind = reviewing.filter(seen_revision__gt=0, seen_revision__lt=filing.latest.number)
    return behind.values_list("seen_revision", flat=True).first()


def wants_mail(user: User) -> bool:
    return not NoMail.objects.filter(user=user).exists()


def set_wants_mail(user: User, wanted: bool) -> None:
    if wanted:
        NoMail.objects.filter(user=user).delete()
    else:
        NoMail.objects.get_or_create(user=user)
