"""A table that is an input of a model, such as its tests or its runs."""

from certkit.faults import InputError
from certkit.strength.declaration import ANY_UNIT, Parameter, plain_name
from certkit.workbook.cells.measures import Measures, Stated
from certkit.workbook.cells.spelling import fold, quoted
from certkit.workbook.cells.units import kind_in
from certkit.workbook.data.sources import Sources, filters_of
from certkit.workbook.data.table import DataTable, Filter
from certkit.workbook.data.units import measured
from certkit.workbook.tables.entries import Entry
from certkit.workbook.tables.headings import recognise, split_unit, split_units
from certkit.workbook.tables.values import text_of

_REMARKS = ("source", "notes")


def read_columns(
    row: Entry,
    parameter: Parameter,
    sources: Sources,
    measures: Measures,
    free: dict[str, tuple[Stated | None, str]],
) -> dict[str, list[float | None]] | None:
    """The columns in their default units. The unit and cell of each that may be of any kind go into `free`."""
    declared = {item.name: item for item in parameter.columns}
    table = sources.table(row, "value", [name for name, item in declared.items() if item.required])
    if table is None:
        return None
    found: dict[str, list[float | None]] = {}
    for heading, name in _headings(table, declared, row):
        try:
            column = measured(table, heading)
        except InputError as error:
            table.log.faults |= dict.fromkeys(error.faults)
            continue
        if name in found:
            table.log.fault(column.where, f"the table has another column {quoted(name)}; keep one")
        if declared and declared[name].unit != ANY_UNIT:
            factor = measures.ratio(column.stated, kind_in(declared[name].unit), name, column.where)
        else:
            free[plain_name(name)] = column.stated, column.where
            factor = measures.factor(column.stated)
        found[name] = column.times(factor)
    return found if sources.close(table) and not any(None in one for one in found.values()) else None


def _headings(table: DataTable, declared: dict[str, Parameter], row: Entry) -> list[tuple[str, str]]:
    """Each heading to read, and the name that the model knows it by."""
    typed = {index: text_of(cell) for index, cell in table.grid.rows[table.top].items()}
    places = {index: table.grid.address(table.top, index) for index in typed}
    # A column that a filter has left with one value is a label, not an input.
    filters = [Filter.parse(text) for text in filters_of(row)]
    labels = {
        fold(split_unit(one.column).name) for one in filters if len(one.values) == 1 and not one.excludes
    }
    skipped = {*_REMARKS, *labels} - set(map(fold, declared))
    names = {places[at]: name for at, (name, _) in split_units(typed).items() if fold(name) not in skipped}
    if declared:
        names = recognise(names, declared, "column", table.log)
    return [(typed[index], names[where]) for index, where in places.items() if where in names]
