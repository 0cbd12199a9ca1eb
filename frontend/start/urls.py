from django.urls import path

from frontend.start import views

urlpatterns = [
    path("filings/new/", views.new_filing, name="new-filing"),
    path("filings/<int:filing_id>/copy/", views.copy_filing, name="copy-filing"),
    path("filings/<int:filing_id>/roll-forward/", views.roll_forward, name="roll-forward"),
    path("filings/<int:filing_id>/document/", views.download_document, name="download-document"),
    path("filings/<int:filing_id>/upload/", views.upload_revision, name="upload-revision"),
    path("filings/<int:filing_id>/archive/", views.archive_filing, name="archive-filing"),
    path("filings/<int:filing_id>/restore/", views.restore_filing, name="restore-filing"),
    path("drafts/<int:draft_id>/delete/", views.delete_draft, name="delete-draft"),
]
