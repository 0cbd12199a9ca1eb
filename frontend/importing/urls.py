from django.urls import path

from frontend.importing import loss_runs, views

urlpatterns = [
    path("dialog/<str:target>/", views.dialog, name="import-dialog"),
    path("read/", views.read, name="import-read"),
    path("blank/<slug:target>.<slug:extension>", views.template, name="import-template"),
    path("loss-run/read/", loss_runs.read, name="loss-run-read"),
    path("loss-run/watch/", loss_runs.watch, name="loss-run-watch"),
    path("loss-run/show/", loss_runs.show, name="loss-run-show"),
    path("loss-run/<slug:target>.csv", loss_runs.synthetic_file, name="loss-run-synthetic"),
]
