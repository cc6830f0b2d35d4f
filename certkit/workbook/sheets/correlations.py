"""The sheet Correlations."""

from certkit.case.limit_state import Correlation, LimitState
from certkit.probability.distribution import Distribution
from certkit.workbook.cells.measures import Measures
from certkit.workbook.sheets.variables import Variable
from certkit.workbook.tables.catalogue import Catalogue
from certkit.workbook.tables.entries import read_entries
from certkit.workbook.tables.search import Table


def read_correlations(table: Table, known: Catalogue[Variable], measures: Measures) -> list[Correlation]:
    """The pairs, with each name spelt as its variable's is; none if they cannot all hold."""
    variables: dict[str, Distribution] = {}
    found = []
    for entry in read_entries(table, measures):
        for end in [end for end in ("a", "b") if end in entry.values]:
            variable = known.get(entry.values[end], entry.where(end))
            entry.put(end, variable and variable.declared.name)
            variables |= {variable.declared.name: variable.declared} if variable else {}
        found.append(None if entry.broken else entry.build(Correlation, {}))
    pairs = [pair for pair in found if pair]
    if not pairs:
        return []
    # A limit state sees only the pairs of its own variables, so one of them all checks the sheet as a whole.
    # With a row unread, the rest may seem to contradict each other, and each is checked alone.
    sound = [
        measures.log.attempt(
            lambda part=part: LimitState(  # type: ignore[misc]
                "all", lambda **_: 0.0, variables, correlations=part, methods=["interval"], _cells={"": "all"}
            ),
            ignored=frozenset(["all"]),
        )
        for part in ([pairs] if len(pairs) == len(found) else [[pair] for pair in pairs])
    ]
    return pairs if all(sound) and len(pairs) == len(found) else []
