"""The import dialog, and blank templates."""
