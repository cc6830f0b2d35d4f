"""Curves of residual strength that come from a model."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from certkit.faults import InputError
from certkit.probability.curves import Curve
from certkit.workbook.cells.kinds import LENGTH
from certkit.workbook.cells.measures import Measures
from certkit.workbook.cells.units import kind_in
from certkit.workbook.tables.catalogue import Catalogue
from certkit.workbook.tables.entries import Entry, gathered

if TYPE_CHECKING:
    from certkit.workbook.sheets.models.sheet import DeclaredModel

MODEL_OPTIONS = ("model", "size_input", "sizes", "intact", "exceeded")
"""The fields of the sheet Curves that say how a curve follows from a model."""


def model_curve(
    rows: Sequence[Entry], models: "Catalogue[DeclaredModel]", measures: Measures
) -> Curve | None:
    """The fraction of the strength that is left against the size in mm, carrying its origin."""
    entry = gathered(rows, MODEL_OPTIONS)
    given = entry.values
    model = models.get(given["model"], entry.where("model")) if "model" in given else None
    if model is None:
        return None
    from certkit.strength.declaration import plain_name
    from certkit.strength.residual import residual_curve

    if intact := given.get("intact"):
        if intact.stated is None and model.declared is not model.base:
            entry.refuse(
                "intact", f"this has no unit, but the model is in {model.declared.unit}; state its unit"
            )
        else:
            number = measures.convert(intact, kind_in(model.base.unit), "Intact strength")
            entry.put("intact", number and number / model.stated.unit.scale)
    stated, _ = model.units.get(plain_name(given.get("size_input", "")), (None, ""))
    if stated and not LENGTH.admits(stated.unit.dimension):
        entry.refuse("size_input", f"at {stated.where} {stated.unit.described}; name the size of the damage")
    if entry.broken:
        return None
    options = {name: given[name] for name in ("intact", "exceeded") if name in given}
    try:
        curve = residual_curve(model.declared, given.get("size_input"), given.get("sizes"), **options)
    except InputError as error:
        for fault in error.faults:
            entry.log.fault(entry.where(fault.where if fault.where in options else "model"), fault.message)
        return None
    source = "; ".join(filter(None, [f"model {model.base.name}", curve.source, given["source"]]))
    return replace(curve, name=rows[0].values.get("name", ""), source=source, _cells={"": entry.where()})
