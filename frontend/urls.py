from django.urls import include, path

urlpatterns = [
    path("", include("frontend.home.urls")),
    path("", include("frontend.accounts.urls")),
    path("", include("frontend.start.urls")),
    path("", include("frontend.studies.urls")),
    path("", include("frontend.workbench.urls")),
    path("", include("frontend.classes.urls")),
    path("import/", include("frontend.importing.urls")),
    path("", include("frontend.explain.urls")),
    path("", include("frontend.exports.urls")),
    path("", include("frontend.review.urls")),
]
