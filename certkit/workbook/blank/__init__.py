"""The blank workbook, and the reference that is drawn from the same schema."""
