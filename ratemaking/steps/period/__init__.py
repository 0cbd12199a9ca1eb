"""The years that Page 1 averages, and the date to which they are trended."""
