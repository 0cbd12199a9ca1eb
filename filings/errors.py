"""Why an operation was not done. Bad input is a plain `Refusal`."""

from django.core.exceptions import PermissionDenied
from django.http import Http404

from ratemaking.document.merge import Clash
from ratemaking.errors import Problem, Refusal


class NotFound(Http404):
    """It does not exist, or this user may not know that it does."""


class Forbidden(PermissionDenied):
    """The user's role does not allow it."""


class Conflict(Refusal):
    """The state of the filing does not allow it."""

    def __init__(self, message: str) -> None:
        super().__init__(Problem("", message))


class Stale(Conflict):
    """Someone else changed it since the user last saw it."""


class Clashes(Refusal):
    """Two people changed the same things in different ways, and someone must choose."""

    def __init__(self, clashes: list[Clash]) -> None:
        super().__init__(*(Problem(clash.path, clash.text) for clash in clashes))
        self.clashes = clashes


class TooManyJobs(Conflict):
    """The user must let a job finish, or cancel one, before starting another."""
