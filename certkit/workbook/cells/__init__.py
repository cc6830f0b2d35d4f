"""Cells, and the names, numbers and units that people type in them."""
