"""Evidence for the selections: why it moved, what matters, what would have worked, and how sure it is."""
