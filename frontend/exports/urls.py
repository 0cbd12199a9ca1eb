from django.urls import path

from frontend.exports import views

urlpatterns = [
    path("filings/<int:filing_id>/exports/", views.page, name="exports"),
    path("filings/<int:filing_id>/exports/list/", views.recent, name="export-list"),
    path("filings/<int:filing_id>/exports/<int:job_id>/file/", views.download, name="export-file"),
    path("filings/<int:filing_id>/exports/<int:job_id>/cancel/", views.cancel, name="cancel-export"),
]
