"""Signing in, and the lock-out after repeated failures."""

from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.http import HttpResponse
from django.shortcuts import render

from frontend.accounts.forms import SignInForm


class SignIn(LoginView):
    form_class = SignInForm
    template_name = "frontend/accounts/sign_in.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"nobody_yet": not User.objects.exists()}

    def form_invalid(self, form: Any) -> HttpResponse:
        # Taking the flag keeps django-axes from replacing this page with its own line of text.
        if not vars(self.request).pop("axes_locked_out", False):
            return super().form_invalid(form)
        seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
        context = {"failures": settings.AXES_FAILURE_LIMIT, "minutes": seconds // 60}
        response = render(self.request, "frontend/accounts/locked_out.html", context, status=429)
        response["Retry-After"] = seconds
        return response
