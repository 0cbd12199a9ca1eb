"""The workbench: selections on the left, exhibits and charts that follow them on the right."""
