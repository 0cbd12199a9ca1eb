"""Benefit changes, priced from a distribution of wages."""
