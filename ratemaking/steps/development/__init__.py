"""A triangle's link ratios, and their averages."""
