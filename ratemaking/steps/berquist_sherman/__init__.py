"""Triangles restated for changes in case adequacy and in the rate of settlement."""
