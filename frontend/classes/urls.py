from django.urls import path

from frontend.classes import importing, studies, views

urlpatterns = [
    path("filings/<int:filing_id>/classes/page/", views.page, name="class-page"),
    path("drafts/<int:draft_id>/classes/page/", views.page, name="draft-class-page"),
    path("filings/<int:filing_id>/classes/study/", studies.pane, name="class-study"),
    path("filings/<int:filing_id>/classes/backtest/", studies.start_backtest, name="class-backtest"),
    path("filings/<int:filing_id>/classes/book/", studies.start_book, name="class-book"),
    path("import/classes/", importing.read, name="class-import"),
]
