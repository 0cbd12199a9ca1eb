"""The explanation of a chosen figure, in the workbench."""
