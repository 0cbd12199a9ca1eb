from datetime import datetime, time
from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm, SetPasswordForm, UsernameField
from django.utils import timezone

from filings.operations import accounts
from ratemaking.errors import Refusal

PASSWORD_ADVICE = "At least 8 characters. Not a common password, all digits, or close to your name."


def _name_field(**options: Any) -> UsernameField:
    return UsernameField(label="User name", max_length=150, widget=forms.TextInput({"autofocus": True}), **options)


def _new_password_field(label: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password"})
    return forms.CharField(label=label, help_text=help_text, strip=False, widget=widget)


class PlainLabels(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})


class SignInForm(PlainLabels, AuthenticationForm):
    username = _name_field()
    error_messages = AuthenticationForm.error_messages | {"invalid_login": "That user name and password do not match."}

    def clean_username(self) -> str:
        # Names match in any case, so every spelling of one must count towards the same lock-out.
        typed: str = self.cleaned_data["username"]
        account = accounts.find_account(typed)
        return account.username if account else typed.lower()


class NewAccountForm(PlainLabels):
    username = _name_field(help_text="Shown beside your revisions and comments. Letters, digits and @ . + - _")
    email = forms.EmailField(label="Email (optional)", required=False, max_length=254)
    password = _new_password_field("Password", PASSWORD_ADVICE)
    password_again = _new_password_field("Password again")

    def clean_password_again(self) -> str:
        again: str = self.cleaned_data["password_again"]
        if again != self.cleaned_data.get("password", again):
            raise forms.ValidationError("The two passwords differ.")
        return again

    def refuse(self, refusal: Refusal) -> None:
        for problem in refusal.problems:
            self.add_error(problem.path if problem.path in self.fields else None, problem.message)


class NewPasswordForm(PlainLabels, SetPasswordForm):  # type: ignore[type-arg]
    new_password1 = _new_password_field("New password", PASSWORD_ADVICE)
    new_password2 = _new_password_field("New password again")


class ChangePasswordForm(NewPasswordForm, PasswordChangeForm):
    old_password = forms.CharField(
        label="Current password", strip=False, widget=forms.PasswordInput({"autocomplete": "current-password"})
    )


def end_of_day(typed: str) -> datetime | None:
    """A token works through the whole of its last day."""
    try:
        day = forms.DateField(required=False).clean(typed)
    except forms.ValidationError:
        raise Refusal.at("expires", "The last day is not a date, such as 2030-12-31.") from None
    if day and day.year > 2999:
        raise Refusal.at("expires", "The last day is too far off. Leave it empty for a token that does not expire.")
    return timezone.make_aware(datetime.combine(day, time(23, 59, 59))) if day else None
