"""The workbooks that are shipped: the blank one, and the examples."""

from pathlib import Path

from certkit.faults import Finding, InputError
from certkit.resources import folder
from certkit.workbook.cells.spelling import fold_term, listed, quoted

_EXAMPLES = {
    "simple-panel": "The smallest useful case: one zone, one threat and one inspection. Compliant.",
    "wing-box": "Four zones with environments, tabulated data, two inspections and their costs. Compliant.",
    "fuselage-panel": "Detected damage in US units, with a flight-peak load. Not compliant: interval too long.",
    "in-service": "A POD fitted to trials, and a fleet's findings. Not compliant until the interval is shortened.",
    "few-tests": "Finite data, dents that scatter and relax, missed inspections, two load paths. Compliant.",
    "open-hole": "Limit states on measured open-hole coupons: interval indices, and one Target, which is met.",
    "tested-panel": "From coupons, impact tests and a CalculiX result to a verdict. Compliant.",
    "laminate": "Strength from theory: laminate, after impact and IPACS models, one of them a zone's. Compliant.",
    "lap-joint": "A bonded joint by finite elements: fracture and yield against load.",
    "pin-joint": "A pinned laminate by progressive failure: a weighted response surface through 31 runs.",
    "impact-beam": "Ballistic impact on a coarse mesh: four lay-ups ranked by the Gaussian process method.",
}
_MINUTES = {"lap-joint": 3, "pin-joint": 4, "impact-beam": 2}
"""How long the slow examples take on one core. The others take seconds."""
_SIDE_FILES = {"tested-panel": ("tested-panel.inp", "tested-panel.dat", "tested-panel-impacts.csv")}


def names() -> dict[str, str]:
    """Each example's name, and a line about it that ends with how long it takes."""
    return {
        name: f"{line} Takes {f'about {_MINUTES[name]} minutes' if name in _MINUTES else 'seconds'}."
        for name, line in _EXAMPLES.items()
    }


def path_of(name: str | None = None) -> Path:
    """The file of an example; with no name, that of the blank workbook."""
    if name is None:
        return folder("templates") / "case.xlsx"
    key = fold_term(name).removesuffix(".xlsx").replace(" ", "-")
    if key not in _EXAMPLES:
        raise InputError(
            [Finding("", f"there is no example {quoted(name)}; choose {listed(list(_EXAMPLES), 'or')}")]
        )
    return folder("spreadsheets") / f"{key}.xlsx"


def side_files(name: str | None) -> list[Path]:
    """The files that must lie beside an example."""
    path = path_of(name)
    return [path.with_name(file) for file in _SIDE_FILES.get(path.stem, ())]
