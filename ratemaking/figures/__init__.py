"""The figure model: numbers that carry their formulas, and the tables and charts that show them."""
