from django.urls import include, path

from frontend.review import comments, comparison, history, members, news, scenarios, signoff, suggestions

_pages = [
    path("comments/", comments.page, name="comments"),
    path("comments/threads/", comments.threads, name="threads"),
    path("comments/start/", comments.start, name="start-thread"),
    path("comments/<int:thread_id>/reply/", comments.reply, name="reply"),
    path("comments/<int:thread_id>/resolve/", comments.resolve, name="resolve-thread"),
    path("comments/<int:thread_id>/reopen/", comments.reopen, name="reopen-thread"),
    path("suggestions/effect/", suggestions.effect, name="suggestion-effect"),
    path("suggestions/<int:suggestion_id>/preview/", suggestions.preview, name="preview-suggestion"),
    path("suggestions/<int:suggestion_id>/apply/", suggestions.apply, name="apply-suggestion"),
    path("history/", history.page, name="history"),
    path("history/compare/", comparison.page, name="compare"),
    path("scenarios/", scenarios.page, name="scenarios"),
    path("scenarios/save/", scenarios.save, name="save-scenario"),
    path("sign-off/", signoff.page, name="sign-off"),
    path("news/", news.news, name="news"),
    path("news/seen/", news.seen, name="seen"),
    path("members/", members.page, name="members"),
]

urlpatterns = [path("filings/<int:filing_id>/", include(_pages))]
