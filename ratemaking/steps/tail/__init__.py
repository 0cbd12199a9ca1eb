"""The curve through a triangle's averages, the selected factors, the tail, and the factors to ultimate."""
