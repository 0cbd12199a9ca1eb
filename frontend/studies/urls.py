from django.urls import path

from frontend.studies import live_range, views

urlpatterns = [
    path("filings/<int:filing_id>/range/", live_range.range_on_screen, name="live-range"),
    path("drafts/<int:draft_id>/range/", live_range.range_on_screen, name="draft-live-range"),
    path("filings/<int:filing_id>/studies/pane/", views.pane, name="study-pane"),
    path("filings/<int:filing_id>/studies/glance/", views.glance, name="study-glance"),
    path("filings/<int:filing_id>/studies/start/", views.start, name="study-start"),
    path("filings/<int:filing_id>/studies/<int:study_id>/watch/", views.watch, name="study-watch"),
    path("filings/<int:filing_id>/studies/<int:study_id>/cancel/", views.cancel, name="study-cancel"),
]
