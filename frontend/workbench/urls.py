from django.urls import path, register_converter
from django.urls.converters import StringConverter

from frontend.workbench import saving, views
from frontend.workbench.tabs import TABS


class TabConverter(StringConverter):
    regex = "|".join(TABS)


register_converter(TabConverter, "tab")

urlpatterns = [
    path("filings/<int:filing_id>/", views.filing, name="filing"),
    path("filings/<int:filing_id>/<tab:tab>/", views.workbench, name="workbench"),
    path("filings/<int:filing_id>/preview/", views.preview, name="preview"),
    path("filings/<int:filing_id>/unsaved/", saving.unsaved, name="unsaved"),
    path("filings/<int:filing_id>/save/", saving.save, name="save"),
    path("filings/<int:filing_id>/reapply/", saving.reapply, name="reapply"),
    path("drafts/<int:draft_id>/<tab:tab>/", views.workbench, name="draft"),
    path("drafts/<int:draft_id>/preview/", views.preview, name="draft-preview"),
    path("drafts/<int:draft_id>/save/", saving.finish, name="finish-draft"),
]
