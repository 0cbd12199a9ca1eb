"""The page on which a revision is exported."""
