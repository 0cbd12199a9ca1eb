"""Each coverage's trend, and its loss ratios at the trend date."""
