"""Backups: gzipped lines of JSON, the same from SQLite and from PostgreSQL.

The first line names the format and the migrations that the database had. Each table is then a line with its name,
columns and last id, followed by a list for each row. The last line counts the rows.
"""
