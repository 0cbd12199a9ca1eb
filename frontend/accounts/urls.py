from django.contrib.auth.views import LogoutView
from django.urls import path

from frontend.accounts import account, invitations, passwords, signing_in

urlpatterns = [
    path("accounts/", account.account, name="account"),
    path("accounts/all/", account.all_accounts, name="all-accounts"),
    path("accounts/sign-in/", signing_in.SignIn.as_view(), name="sign-in"),
    path("accounts/sign-out/", LogoutView.as_view(), name="sign-out"),
    path("accounts/first/<slug:secret>/", invitations.follow_link, name="first-account"),
    path("accounts/invitation/<slug:secret>/", invitations.follow_link, name="invitation"),
    path("accounts/password/", passwords.ChangePassword.as_view(), name="change-password"),
    path("accounts/reset/", passwords.ForgotPassword.as_view(), name="forgot-password"),
    path("accounts/reset/<slug:uidb64>/<slug:token>/", passwords.ResetPassword.as_view(), name="reset-password"),
]
