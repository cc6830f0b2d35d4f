"""Checks of the installed program against independent answers."""

from certkit.validation.check import Check
from certkit.validation.dossier import Dossier
from certkit.validation.groups import GROUPS, run_checks
from certkit.validation.run import validate

__all__ = ["GROUPS", "Check", "Dossier", "run_checks", "validate"]
