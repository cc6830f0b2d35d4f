"""Finding a table in a sheet, and reading its rows by the schema."""
