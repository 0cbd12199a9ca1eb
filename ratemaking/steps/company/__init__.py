"""A company's multiplier of the loss costs, and the change in its rates."""
