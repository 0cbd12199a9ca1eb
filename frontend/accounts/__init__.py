"""Signing in, invitations, passwords and the account page."""
