from importlib import import_module

from django.urls import re_path

from filings.api.errors import unknown_route

app_name = "api"

# Each has `urlpatterns`, relative to /api/v1/.
ROUTE_MODULES = [
    "filings",
    "indications",
    "batch",
    "explanations",
    "parts",
    "revisions",
    "scenarios",
    "threads",
    "signoff",
    "members",
    "drafts",
    "imports",
    "loss_runs",
    "exports",
    "jobs",
    "studies",
    "classes",
    "docs",
]

urlpatterns = [
    *(route for name in ROUTE_MODULES for route in import_module(f"filings.api.{name}").urlpatterns),
    re_path("", unknown_route, name="unknown"),
]
