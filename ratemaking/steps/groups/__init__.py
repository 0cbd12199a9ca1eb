"""The proposed change, and each industry group's share of the change. Its table is the foot of Page 1."""
