"""Premium at the current rate level, and trended."""
