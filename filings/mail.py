"""Notices by mail: who did what, and a link. A filing's name or a comment may hold figures, so mail has neither."""

import logging
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction

from filings.models import NoMail, Notice

logger = logging.getLogger(__name__)
# A thread of its own, so that no request waits for the mail server.
sender = ThreadPoolExecutor(1, "mail")


def send_notices(notices: Sequence[Notice]) -> None:
    """Once the transaction has committed."""
    if not (settings.SENDS_EMAIL and notices):
        return
    declined = set(NoMail.objects.filter(user__in=[each.user for each in notices]).values_list("user", flat=True))
    messages = [_message(each) for each in notices if each.user.email and each.user.pk not in declined]
    transaction.on_commit(lambda: sender.submit(_send, messages))


def _message(notice: Notice) -> EmailMessage:
    said = f"{notice} a filing"
    site = settings.RATEMAKING_URL
    body = f"{said}:\n\n{site}{notice.path}\n\nYou can turn this mail off at {site}/accounts/\n"
    return EmailMessage(said, body, to=[notice.user.email])


def _send(messages: Sequence[EmailMessage]) -> None:
    for message in messages:
        try:
            message.send()
        except (OSError, ValueError) as error:
            # The notice stays on the page. The error's own text may hold an address.
            logger.warning("A notice could not be mailed: %s", type(error).__name__)
