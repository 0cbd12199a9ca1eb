"""A loss cost for every class."""
