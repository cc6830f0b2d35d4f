"""The closed list of units, and pint's arithmetic on them.

Pint's own list would read mil as an angle, lb as a mass and Mm as megametres, and its parser evaluates
expressions. So it is given only these definitions, and only names from this list.
"""

from collections.abc import Iterable
from functools import cache
from typing import Any

from certkit.workbook.cells.kinds import Dimension

UNITS = {
    "N": ("[force]", "newton newtons"),
    "daN": ("10 * N", ""),
    "kN": ("1000 * N", ""),
    "lbf": ("4.4482216152605 * N", "lb lbs"),
    "kip": ("1000 * lbf", "kips"),
    "mm": ("[length]", ""),
    "um": ("mm / 1000", "μm micron microns"),
    "cm": ("10 * mm", ""),
    "m": ("1000 * mm", ""),
    "inch": ("25.4 * mm", "in inches"),
    "mil": ("inch / 1000", "mils thou"),
    "uin": ("inch / 1000000", "μin"),
    "ft": ("12 * inch", "foot feet"),
    "MPa": ("N / mm ** 2", ""),
    "Pa": ("MPa / 1000000", ""),
    "kPa": ("MPa / 1000", ""),
    "GPa": ("1000 * MPa", ""),
    "psi": ("lbf / inch ** 2", ""),
    "ksi": ("1000 * psi", ""),
    "Msi": ("1000 * ksi", ""),
    "J": ("N * m", "joule joules"),
    "kJ": ("1000 * J", ""),
    "strain": ("mm / mm", ""),
    "microstrain": ("strain / 1000000", "με ue ustrain μstrain"),
    "percent": ("strain / 100", "%"),
    "FH": ("[hours]", "h hr hrs hour hours"),
    "minute": ("FH / 60", "min minutes"),
    "FC": ("[flights]", "flight flights cycle cycles"),
    "month": ("[months]", "months mo"),
    "year": ("12 * month", "years yr"),
    "day": ("year / 365.25", "days"),
    "week": ("7 * day", "weeks"),
    "s": ("[seconds]", "sec second seconds"),
    "ms": ("s / 1000", ""),
    "us": ("s / 1000000", "μs"),
    "kg": ("N * s ** 2 / m", ""),
    "g": ("kg / 1000", "gram grams"),
    "tonne": ("1000 * kg", ""),
    "lbm": ("0.45359237 * kg", ""),
    "deg": ("[angle]", "degree degrees"),
    "rad": ("57.29577951308232 * deg", ""),
    "K": ("[temperature]", "kelvin"),
    "degC": ("K", ""),
    "degF": ("K / 1.8", ""),
}
"""Each unit's definition, and its other spellings. A temperature is always a difference."""

SPELLINGS = {spelling: name for name, (_, others) in UNITS.items() for spelling in (name, *others.split())}


def measure(terms: Iterable[tuple[str, int]]) -> tuple[float, Dimension]:
    """The size in base units (N, mm, FH and so on) and the dimension of a product of powers of `UNITS`."""
    registry = _registry()
    product = registry.Quantity(1.0)
    for name, power in terms:
        product = product * registry.Quantity(1.0, name) ** power
    powers = {name.strip("[]"): int(power) for name, power in product.dimensionality.items()}
    return float(product.to_root_units().magnitude), Dimension(**powers)


@cache
def _registry() -> Any:
    import pint  # A third of a second, which a workbook in the default units need not wait.

    registry: Any = pint.UnitRegistry(None)
    for name, (definition, _) in UNITS.items():
        registry.define(f"{name} = {definition}")
    return registry
