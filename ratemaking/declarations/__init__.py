"""What a selection and a step must say about themselves. Everything else about them is derived from that."""
