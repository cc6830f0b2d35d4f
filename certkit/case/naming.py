"""Warnings that name the model or limit state that they are about."""

from certkit.faults import Finding
from certkit.inputs import Input


def warning(owner: Input, field: str, message: str) -> Finding:
    """A report's reader has no workbook, so the owner's name follows a cell: ``Models!D9, 'Skin'``."""
    where = owner.where(field)
    return Finding(f"{where}, {getattr(owner, 'name', '')!r}" if owner._cells else where, message)
