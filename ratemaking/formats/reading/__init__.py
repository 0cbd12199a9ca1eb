"""Files as people save them: filing documents, loss triangles and experience tables."""
