"""Last year beside this year: actual against expected, and the parts of a change of data."""
