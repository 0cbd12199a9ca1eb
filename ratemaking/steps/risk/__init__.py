"""How uncertain the indication is taken to be. It changes no figure: only the range reads it."""
