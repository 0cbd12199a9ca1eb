"""Page 1: averages, adjustments, expenses and credibility, down to the indicated change."""
