"""The data as reported."""
