"""From a claims system's loss run to triangles. `reading.read_loss_run` is the way in.

Only `reading` and what it imports need pandas, so that telling a loss run from a triangle stays quick.
"""
