"""Nastran's families of element results as tables, whichever file they came from.

Nastran's shear strains are engineering strains already.
"""

from collections.abc import Sequence
from typing import Literal, TypeAlias

from certkit.arrays import Floats, Indices
from certkit.solvers.tables import TENSOR, Table, UnreadableError

Family: TypeAlias = Literal["ply", "shell", "curved shell", "solid", "bar", "rod", "force"]
"""A curved shell's rows are mid-plane strain and curvature by turns, not the strains of its two faces."""

COMPONENTS: dict[Family, tuple[str, ...]] = {
    # The interlaminar shears are in the laminate's axes, not the ply's.
    "ply": ("11", "22", "12", "xz", "yz"),
    "shell": ("xx", "yy", "xy"),
    "curved shell": ("xx", "yy", "xy"),
    "solid": TENSOR,
    "bar": ("xx",),
    "rod": ("xx", "xy"),
    "force": ("xx", "yy", "xy", "moment xx", "moment yy", "moment xy", "xz", "yz"),
}
STATIC = (1, 6, 10)
"""The analysis codes of statics, transients and nonlinear statics. The rest have no scale, or are complex."""


def tables_of(
    family: Family,
    name: str,
    kind: str,
    axes: str,
    subcase: int,
    labels: Sequence[Indices],
    values: Sequence[Floats],
) -> list[Table]:
    """`labels` are each row's element, and its ply or its node (0 at the centre)."""
    element, place = labels
    parts = dict(zip(COMPONENTS[family], values, strict=True))
    if family == "ply":
        return [Table(name, kind, "ply", subcase, parts, element=element, ply=place, plane=True)]

    def table(kind: str, parts: dict[str, Floats], rows: slice = slice(None)) -> Table:
        chosen = {component: column[rows] for component, column in parts.items()}
        plane = family != "solid"
        return Table(name, kind, axes, subcase, chosen, element=element[rows], node=place[rows], plane=plane)

    if family == "force":
        moments = {component: parts.pop(f"moment {component}") for component in ("xx", "yy", "xy")}
        return [table("shell force", parts), table("shell moment", moments)]
    if family.endswith("shell") and (len(element) % 2 or (element[::2] != element[1::2]).any()):
        raise UnreadableError(f"a row is missing in {name}, where each point has two; write the file again")
    if family == "curved shell":
        return [
            table("midplane strain", parts, slice(0, None, 2)),
            table("curvature", parts, slice(1, None, 2)),
        ]
    return [table(kind, parts)]
