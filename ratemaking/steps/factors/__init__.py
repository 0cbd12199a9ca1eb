"""Named factors by year, which premium and each coverage's losses may have."""
