"""Dependence that the workbook states or implies, and an analysis would leave out."""

from collections.abc import Sequence

from certkit.case.limit_state import LimitState
from certkit.workbook.cells.spelling import quoted
from certkit.workbook.sheets.library import Library


def report_ignored(states: Sequence[LimitState], library: Library) -> None:
    """Report each correlation that some analysis of its two variables would leave out."""
    applied = {(pair.a, pair.b) for state in states for pair in state.correlations}
    models = [model for model in library.models.items.values() if model]
    applied |= {(pair.a, pair.b) for model in models for pair in model.base.correlations}
    direct, strengths = library.used_by_zones, [model.names for model in library.models_in_zones]
    in_zones = direct.union(*strengths)
    for name in sorted(direct & set[str]().union(*strengths)):
        library.log.warn(
            library.variables.places[name],
            f"the zones use {quoted(name)} both inside a model and outside it, and take the two as independent",
        )
    for pair in library.correlations:
        ends = {pair.a, pair.b}
        if not ends & direct and any(ends <= names for names in strengths):
            continue
        both, used = f"{quoted(pair.a)} and {quoted(pair.b)}", (pair.a, pair.b) in applied
        if ends <= in_zones and used:
            library.log.warn(
                pair.where(), f"the zones take {both} as independent; only limit states and models do not"
            )
        elif ends <= in_zones:
            library.log.fault(
                pair.where(),
                f"only limit states and models allow for a correlation, and the zones would take {both} as "
                "independent; remove the row, or use both in a limit state",
            )
        elif not used:
            library.log.warn(
                pair.where(), f"no limit state or model uses both {both}, so this row has no effect"
            )
