"""Claim frequency, and the factor that trends each experience year's."""
