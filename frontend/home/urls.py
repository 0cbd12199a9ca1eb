from django.urls import path
from django.views.generic import RedirectView

from frontend.home import views

urlpatterns = [
    path("", views.filings, name="filings"),
    path("filings/", RedirectView.as_view(pattern_name="filings", query_string=True), name="to-filings"),
]
