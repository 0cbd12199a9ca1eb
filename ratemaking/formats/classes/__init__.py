"""Class tables and lists of policies, from spreadsheets. `taking.take_class_files` and `policies` are the ways in."""
