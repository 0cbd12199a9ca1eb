"""Scripts that make the manual's pictures."""
