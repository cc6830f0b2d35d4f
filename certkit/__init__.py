"""Probabilistic damage-tolerance certification of composite aircraft structure.

    import certkit

    results = certkit.analyse(certkit.read_case("wing-box.xlsx"))
    certkit.write_report(results, "out")

The names in `__all__` are the public interface; the modules below this one are private. Each is imported
when it is first used, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from certkit.case.case import Case
    from certkit.case.environment import Environment, State
    from certkit.case.findings import ServiceFindings
    from certkit.case.inspection import Inspection
    from certkit.case.limit_state import Correlation, LimitState
    from certkit.case.system import System
    from certkit.case.threat import Threat
    from certkit.case.zone import Zone
    from certkit.faults import InputError, WorkError
    from certkit.fitting.allowables import fit_basis
    from certkit.fitting.impact import fit_impact_tests
    from certkit.fitting.pod.procedure import fit_pod
    from certkit.jobs import analyse, plan, size
    from certkit.probability.bounded import Constant, Interval, Triangular, Uniform
    from certkit.probability.curves import FormulaCurve, TableCurve
    from certkit.probability.families import Exponential, Gamma, Gumbel, Lognormal, Normal, Weibull
    from certkit.reliability.analysis import analyse_limit_state
    from certkit.report.files import write_report
    from certkit.results.results import Results
    from certkit.solvers import read_fe
    from certkit.strength.analysis import analyse_model
    from certkit.strength.model import Model
    from certkit.strength.residual import residual_curve
    from certkit.validation import validate
    from certkit.workbook.planned import write_planned_case
    from certkit.workbook.reader import read_case
    from certkit.workers import running

__version__ = "0.1.0"

__all__ = [
    "Case",
    "Constant",
    "Correlation",
    "Environment",
    "Exponential",
    "FormulaCurve",
    "Gamma",
    "Gumbel",
    "InputError",
    "Inspection",
    "Interval",
    "LimitState",
    "Lognormal",
    "Model",
    "Normal",
    "Results",
    "ServiceFindings",
    "State",
    "System",
    "TableCurve",
    "Threat",
    "Triangular",
    "Uniform",
    "Weibull",
    "WorkError",
    "Zone",
    "analyse",
    "analyse_limit_state",
    "analyse_model",
    "fit_basis",
    "fit_impact_tests",
    "fit_pod",
    "plan",
    "read_case",
    "read_fe",
    "residual_curve",
    "running",
    "size",
    "validate",
    "write_planned_case",
    "write_report",
]

_HOMES = {
    "case.case": ("Case",),
    "case.environment": ("Environment", "State"),
    "case.inspection": ("Inspection",),
    "case.threat": ("Threat",),
    "case.zone": ("Zone",),
    "case.findings": ("ServiceFindings",),
    "case.limit_state": ("Correlation", "LimitState"),
    "fitting.pod.procedure": ("fit_pod",),
    "reliability.analysis": ("analyse_limit_state",),
    "fitting.allowables": ("fit_basis",),
    "fitting.impact": ("fit_impact_tests",),
    "solvers": ("read_fe",),
    "strength.model": ("Model",),
    "strength.analysis": ("analyse_model",),
    "strength.residual": ("residual_curve",),
    "case.system": ("System",),
    "workers": ("running",),
    "validation": ("validate",),
    "faults": ("InputError", "WorkError"),
    "jobs": ("analyse", "plan", "size"),
    "probability.bounded": ("Constant", "Interval", "Triangular", "Uniform"),
    "probability.curves": ("FormulaCurve", "TableCurve"),
    "probability.families": ("Exponential", "Gamma", "Gumbel", "Lognormal", "Normal", "Weibull"),
    "report.files": ("write_report",),
    "results.results": ("Results",),
    "workbook.planned": ("write_planned_case",),
    "workbook.reader": ("read_case",),
}


def __getattr__(name: str) -> object:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"certkit.{module}"), name)
    raise AttributeError(f"module 'certkit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
