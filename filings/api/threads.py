"""Comments and suggestions."""

from datetime import datetime
from typing import Any, Literal

from django.urls import path
from pydantic import Field
from rest_framework.request import Request
from rest_framework.response import Response

from filings.api import shapes
from filings.api.base import FilingView
from filings.api.filings import FilingDetail, detail
from filings.api.schema import documented
from filings.models import Comment, Filing, Thread
from filings.operations import comments, revisions, suggestions
from filings.operations.text import COMMENT_LENGTH, storable

AnchorName = Literal["filing", "exhibit", "selection", "figure"]


class NewComment(shapes.Input):
    text: str = Field(min_length=1, max_length=COMMENT_LENGTH)
    revision: shapes.RevisionNumber | None = Field(None, description="The one you read; by default the latest.")
    suggestion: shapes.OtherSelections | None = None


class NewThread(NewComment):
    anchor: AnchorName = "filing"
    target: str = Field("", max_length=300, description="An exhibit's slug, a selection's path or a figure's id.")


class ThreadQuery(shapes.PageQuery):
    resolved: bool | None = None
    anchor: AnchorName | None = None
    target: str | None = Field(None, max_length=300)


class Application(shapes.Input):
    overrule: bool = Field(False, description="Apply it even where a later edit changed the same selection.")


class SuggestionDetail(shapes.Output):
    id: int
    changes: list[shapes.Change]
    before: shapes.Headline
    after: shapes.Headline | None
    problem: str | None = Field(description="Why it no longer calculates.")
    clashes: list[shapes.Clash]
    applied_in: int | None = Field(description="The revision that applied it.")


class CommentDetail(shapes.Output):
    id: int
    author: shapes.Username
    text: str
    created_at: datetime
    suggestion: SuggestionDetail | None


class ThreadDetail(shapes.Output):
    id: int
    anchor: AnchorName
    target: str
    label: str
    revision: int
    value: Any = Field(description="Of the figure or selection, in that revision.")
    value_now: Any
    changed: bool
    resolved: bool
    resolved_by: shapes.Username | None
    comments: list[CommentDetail]


def _comment(filing: Filing, comment: Comment) -> CommentDetail:
    shown = None
    if suggestion := getattr(comment, "suggestion", None):
        effect = suggestions.effect_of(filing, suggestion)
        shown = SuggestionDetail(
            **{name: getattr(effect, name) for name in ("changes", "before", "after", "clashes")},
            id=suggestion.pk,
            problem=effect.problem or None,
            applied_in=suggestion.applied_in and suggestion.applied_in.number,
        )
    same = {name: getattr(comment, name) for name in ("id", "author", "text", "created_at")}
    return CommentDetail(**same, suggestion=shown)


def _details(filing: Filing, threads: list[Thread]) -> list[ThreadDetail]:
    same = ("id", "anchor", "target", "label", "value", "resolved", "resolved_by")
    return [
        ThreadDetail(
            **{name: getattr(standing.thread, name) for name in same},
            revision=standing.thread.revision.number,
            value_now=standing.value_now,
            changed=standing.changed,
            comments=[_comment(filing, comment) for comment in standing.thread.comments.all()],
        )
        for standing in comments.standings(filing, threads)
    ]


def _seen_and_suggested(filing: Filing, body: NewComment) -> tuple[int, dict[str, Any] | None]:
    seen = revisions.get_revision(filing, body.revision or "latest")
    return seen.number, body.suggestion.over(seen.document) if body.suggestion else None


def _state(thread: Thread) -> str:
    return f"thread.{thread.pk}.{len(thread.comments.all())}.{int(thread.resolved)}"


class ThreadListView(FilingView):
    writers = comments.COMMENTERS

    @documented("Comments", "List threads", query=ThreadQuery, returns=shapes.Page[ThreadDetail])
    def get(self, request: Request, filing_id: int) -> Response:
        asked, threads = self.query(ThreadQuery), comments.threads_of(self.filing)
        threads = threads.filter(**asked.model_dump(include={"anchor", "target"}, exclude_none=True))
        if asked.resolved is not None:
            threads = threads.filter(resolved_at__isnull=not asked.resolved)
        threads = threads if storable(asked.target or "") else threads.none()
        return self.page(threads, lambda rows: _details(self.filing, rows))

    @documented("Comments", "Start a thread", body=NewThread, returns=ThreadDetail, status=201)
    def post(self, request: Request, filing_id: int) -> Response:
        body = self.body(NewThread)
        seen, suggested = _seen_and_suggested(self.filing, body)
        started = comments.start_thread(self.user, self.filing, body.text, body.anchor, body.target, seen, suggested)
        thread = comments.get_thread(self.filing, started.pk)
        self.created_state = _state(thread)
        return Response(_details(self.filing, [thread])[0], 201)


class OneThreadView(FilingView):
    writers = comments.COMMENTERS

    def load(self) -> None:
        super().load()
        self.thread = comments.get_thread(self.filing, self.kwargs["thread_id"])

    def state(self) -> str:
        return _state(self.thread)

    def reloaded(self, status: int = 200) -> Response:
        self.thread = comments.get_thread(self.filing, self.thread.pk)
        return Response(_details(self.filing, [self.thread])[0], status)


class ThreadView(OneThreadView):
    @documented("Comments", "Read a thread", returns=ThreadDetail)
    def get(self, request: Request, filing_id: int, thread_id: int) -> Response:
        return Response(_details(self.filing, [self.thread])[0])


class ReplyView(OneThreadView):
    @documented("Comments", "Reply in a thread", body=NewComment, returns=ThreadDetail, status=201)
    def post(self, request: Request, filing_id: int, thread_id: int) -> Response:
        body = self.body(NewComment)
        comments.reply(self.user, self.filing, thread_id, body.text, *_seen_and_suggested(self.filing, body))
        return self.reloaded(201)


class ResolveView(OneThreadView):
    @documented("Comments", "Resolve a thread", returns=ThreadDetail)
    def post(self, request: Request, filing_id: int, thread_id: int) -> Response:
        comments.resolve(self.user, self.filing, thread_id)
        return self.reloaded()


class ReopenView(OneThreadView):
    @documented("Comments", "Reopen a thread", returns=ThreadDetail)
    def post(self, request: Request, filing_id: int, thread_id: int) -> Response:
        comments.reopen(self.user, self.filing, thread_id)
        return self.reloaded()


class ApplySuggestionView(FilingView):
    @documented("Comments", "Apply a suggestion", body=Application, returns=FilingDetail)
    def post(self, request: Request, filing_id: int, suggestion_id: int) -> Response:
        """Its changes go on top of the latest revision, so edits made since the suggestion are kept."""
        base = self.filing.latest.number if "HTTP_IF_MATCH" in request.META else None
        suggestions.apply_suggestion(self.user, self.filing, suggestion_id, base, self.body(Application).overrule)
        return detail(self.filing)


_THREAD = "filings/<int:filing_id>/threads/<int:thread_id>/"
urlpatterns = [
    path("filings/<int:filing_id>/threads/", ThreadListView.as_view(), name="threads"),
    path(_THREAD, ThreadView.as_view(), name="thread"),
    path(f"{_THREAD}comments/", ReplyView.as_view(), name="reply"),
    path(f"{_THREAD}resolve/", ResolveView.as_view(), name="resolve"),
    path(f"{_THREAD}reopen/", ReopenView.as_view(), name="reopen"),
    path("filings/<int:filing_id>/suggestions/<int:suggestion_id>/apply/", ApplySuggestionView.as_view(), name="apply"),
]
