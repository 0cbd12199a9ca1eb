"""Allocated and unallocated loss adjustment expense, as ratios to losses."""
