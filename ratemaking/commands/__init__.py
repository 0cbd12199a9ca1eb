"""One module for each command. Each has `register(commands)`, and imports what is heavy only when run."""
