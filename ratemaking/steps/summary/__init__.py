"""The trend summary: loss ratios fitted with 3 to 10 points, linear and exponential. Page 1 does not use it."""
