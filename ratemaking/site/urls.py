from django.urls import include, path

urlpatterns = [
    path("api/v1/", include("filings.api.urls")),
    path("", include("filings.health")),
    path("", include("frontend.urls")),
]

handler500 = "ratemaking.site.failures.server_error"
