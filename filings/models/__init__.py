"""What is stored. The rules for changing it are in `filings.operations`."""

from filings.models.filing import Draft, Filing, LossTriangle, Membership, PolicyYear, Role, Status
from filings.models.jobs import Job, JobPiece, JobState, UploadPart
from filings.models.notices import NoMail, Notice, Occasion
from filings.models.people import Invitation, RequestCount, Token
from filings.models.review import Action, Activity, Anchor, Comment, Suggestion, Thread
from filings.models.revision import Result, Revision, Scenario

__all__ = [
    "Action", "Activity", "Anchor", "Comment", "Draft", "Filing", "Invitation", "Job", "JobPiece", "JobState",
    "LossTriangle", "Membership", "NoMail", "Notice", "Occasion", "PolicyYear", "RequestCount", "Result", "Revision",
    "Role", "Scenario", "Status", "Suggestion", "Thread", "Token", "UploadPart",
]  # fmt: skip
