"""The Studies tab of the workbench, and the waterfall of a comparison."""
