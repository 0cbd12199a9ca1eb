from django.urls import path

from frontend.importing import views

urlpatterns = [
    path("dialog/<str:target>/", views.dialog, name="import-dialog"),
    path("read/", views.read, name="import-read"),
    path("blank/<slug:target>.<slug:extension>", views.template, name="import-template"),
]
