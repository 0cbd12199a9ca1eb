"""Changing a password, and setting a forgotten one by a link."""

from typing import Any

from axes.utils import reset as forget_failures
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse_lazy

from filings import sessions
from frontend.accounts.forms import ChangePasswordForm, NewPasswordForm


class ChangePassword(views.PasswordChangeView):
    form_class = ChangePasswordForm
    template_name = "frontend/accounts/change_password.html"
    success_url = reverse_lazy("account")

    def form_valid(self, form: Any) -> HttpResponse:
        messages.success(self.request, "Changed your password. Any other browser is now signed out.")
        return super().form_valid(form)


class ForgotPassword(views.PasswordResetView):
    template_name = "frontend/accounts/forgot_password.html"
    subject_template_name = "frontend/accounts/reset_subject.txt"
    email_template_name = "frontend/accounts/reset_email.txt"
    success_url = reverse_lazy("sign-in")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(**kwargs) | {"sends_email": settings.SENDS_EMAIL}

    def form_valid(self, form: Any) -> HttpResponse:
        if not settings.SENDS_EMAIL:
            return redirect("forgot-password")
        messages.success(self.request, "If an account has that address, a link is on its way. It works for three days.")
        return super().form_valid(form)


class ResetPassword(views.PasswordResetConfirmView):
    form_class = NewPasswordForm
    template_name = "frontend/accounts/reset_password.html"
    success_url = reverse_lazy("filings")
    post_reset_login = True
    post_reset_login_backend = sessions.BACKEND

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        forget_failures(username=form.user.get_username())
        messages.success(self.request, "Your password is set, and you are signed in.")
        return super().form_valid(form)
