"""Every unit, and the shipped example simple-panel as it is and typed afresh in US units."""

import json
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from openpyxl import Workbook, load_workbook
from scipy import constants, special

import certkit as ck
from certkit.validation.check import EXACT, QUADRATURE, Check, relative
from certkit.validation.panel import exceedance, integral
from certkit.workbook.cells.registry import UNITS
from certkit.workbook.cells.units import parse_unit
from certkit.workbook.examples import path_of

_GROUP = "workbook"
_check = partial(relative, _GROUP)
_INCH, _POUND = 25.4, 0.45359237 * 9.80665
_KSI, _FOOT_POUND = 1000 * _POUND / _INCH**2, 0.3048 * _POUND
_US: dict[str, list[tuple[Any, ...]]] = {
    "Case": [("Setting", "Value"), ("Life", "30000 FC"), ("Flight duration [FH]", 1.5)],
    "Zones": [("Zone", "Limit stress [ksi]", "Strength"), ("Panel", 185 / _KSI, "Intact")],
    "Threats": [
        ("Zone", "Threat", "Rate [1/FC]", "Energy", "Size", "Dent", "Residual strength"),
        ("Panel", "Tool", 6e-5 * 1.5, "Drop", "Width", "Depth", "Left"),
    ],
    "Inspections": [
        ("Zone", "Inspection", "Interval [FC]", "POD", "Senses"),
        ("Panel", "Look", 3000, "Seen", "dent"),
    ],
    "Variables": [
        ("Variable", "Distribution", "Mean", "COV", "Unit"),
        ("Intact", "lognormal", 1000 * 445 / _KSI, 0.055, "psi"),
        ("Drop", "exponential", 7.5 / _FOOT_POUND, None, "ft-lbf"),
    ],
    "Curves": [
        ("Curve", "X unit", "Y unit", "Formula"),
        ("Width", "ft-lbf", "in", f"4.2 * (x * {_FOOT_POUND})^0.7 / {_INCH}"),
        ("Depth", "in-lbf", "mil", f"4 * (x * {_FOOT_POUND} / 12)^1.5 / {_INCH}"),
        ("Left", "in", "%", f"42 + 58 * exp(-x * {_INCH} / 48)"),
        ("Seen", "in", None, f"normcdf(ln(x * {_INCH} / 0.45) / 0.5)"),
    ],
}


def checks() -> Iterator[Check]:
    """From the file to the risk, and on to the files of results."""
    yield _units()
    cases = {"SI": ck.read_case(path_of("simple-panel")), "US": _in_us_units()}
    source = "The definitions of the inch and the pound"
    yield _check("Limit stress typed in ksi", 185, source, cases["US"].zones[0].limit_stress, EXACT, "MPa")
    yield _check(
        "Life typed in flights", 30000 * 1.5, "Flights times their duration", cases["US"].life, EXACT, "FH"
    )
    expected, source = _risk(), "Double integral over energy and strength, by scipy"
    for units, case in cases.items():
        found: Any = ck.analyse(replace(case, methods=["airbus"], sensitivity=False))
        name = f"Risk of the example simple-panel in {units} units"
        yield _check(name, expected, source, found.methods.airbus.risk_per_fh, QUADRATURE, "1/FH")
    for file, risk in _written(found).items():
        yield _check(f"That risk, read back from {file}", expected, source, risk, QUADRATURE, "1/FH")


def _units() -> Check:
    """A unit that has no reference here stops the group, and so fails it."""
    c = constants
    # By the size in SI units of the base unit that the program measures them in.
    in_si = (
        (1, {"N": 1, "daN": c.deka, "kN": c.kilo, "lbf": c.lbf, "kip": c.kilo * c.lbf}),
        (c.milli, {"mm": c.milli, "um": c.micron, "cm": c.centi, "m": 1, "J": 1, "kJ": c.kilo}),
        (c.milli, {"inch": c.inch, "mil": c.mil, "uin": c.micro * c.inch, "ft": c.foot}),
        (c.mega, {"Pa": 1, "kPa": c.kilo, "MPa": c.mega, "GPa": c.giga}),
        (c.mega, {"psi": c.psi, "ksi": c.kilo * c.psi, "Msi": c.mega * c.psi}),
        (1, {"strain": 1, "microstrain": c.micro, "percent": c.centi, "FC": 1}),
        (c.hour, {"FH": c.hour, "minute": c.minute}),
        (
            c.Julian_year / 12,
            {"month": c.Julian_year / 12, "year": c.Julian_year, "day": c.day, "week": c.week},
        ),
        (1, {"s": 1, "ms": c.milli, "us": c.micro, "K": 1, "degC": 1, "degF": c.degree_Fahrenheit}),
        (c.metric_ton, {"kg": 1, "g": c.gram, "tonne": c.metric_ton, "lbm": c.pound}),
        (c.degree, {"deg": c.degree, "rad": 1}),
    )
    sizes = {name: size / base for base, units in in_si for name, size in units.items()}
    worst = max(abs(parse_unit(name).base_scale / sizes[name] - 1) for name in UNITS)
    return Check(
        _GROUP, f"Largest relative error of the {len(UNITS)} units", 0, "scipy's constants", worst, EXACT
    )


def _written(results: ck.Results) -> dict[str, float]:
    with TemporaryDirectory() as folder:
        files = ck.write_report(results, folder)
        row = dict(zip(*load_workbook(files.xlsx)["Airbus"].values, strict=True))
        return {
            files.json.name: json.loads(files.json.read_text("utf-8"))["methods"]["airbus"]["risk_per_fh"],
            files.xlsx.name: row["Peak risk [1/FH]"],
        }


def _in_us_units() -> ck.Case:
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, rows in _US.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    with TemporaryDirectory() as folder:
        book.save(Path(folder, "us.xlsx"))
        return ck.read_case(Path(folder, "us.xlsx"))


def _risk() -> float:
    sigma = math.sqrt(math.log1p(0.055**2))

    def at(energy: float) -> float:
        median = 445 * math.exp(-(sigma**2) / 2) * (0.42 + 0.58 * math.exp(-4.2 * energy**0.7 / 48)) / 185
        hazard = integral(
            lambda z: exceedance(median * math.exp(sigma * z)) * math.exp(-z * z / 2), -10, 0, 8
        )
        miss = special.ndtr(-math.log(0.004 * energy**1.5 / 0.45) / 0.5)
        hours = 4500 * sum(miss**looks for looks in range(10))
        return 6e-5 * hours * math.exp(-energy / 7.5) / 7.5 * hazard / math.sqrt(2 * math.pi)

    return integral(at, 0, 20, 60, 400)
