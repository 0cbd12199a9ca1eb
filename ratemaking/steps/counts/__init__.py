"""Claim counts, developed to ultimate."""
