"""Ultimate losses, and each coverage's loss ratios."""
