"""Tables of test data, in a sheet or a file beside the workbook, whose columns are asked for by name."""
