"""Studies of a filing's classes: a back-test of credibility, and the effect on a book of policies."""
