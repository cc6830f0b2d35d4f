"""MSC Nastran's HDF5 result database."""

from collections.abc import Iterator, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np

from certkit.solvers.model import Model
from certkit.solvers.nastran.families import STATIC, Family, tables_of
from certkit.solvers.nastran.geometry import ELEMENTS, Geometry
from certkit.solvers.tables import NOT_STATIC, Contents, Table, Unread, UnreadableError

_GROUPS = {"STRESS": "stress", "STRAIN": "strain", "ELEMENT_FORCE": "force"}

_FIELDS: dict[Family, tuple[tuple[str, ...], ...]] = {
    "ply": (("X1", "Y1", "T1", "L1", "L2"),),
    "shell": (("X1", "Y1", "TXY1"), ("X2", "Y2", "TXY2")),
    "solid": (("X", "Y", "Z", "TXY", "TZX", "TYZ"),),
    "rod": (("A", "T"),),
    "force": (("MX", "MY", "MXY", "BMX", "BMY", "BMXY", "TX", "TY"),),
}
"""The fields of each row that a record gives."""

_BARS = {"BAR": (("MAXA",), ("MINA",), ("MAXB",), ("MINB",)), "BEAM": (("MAX",), ("MIN",))}
_NAMES: dict[Family, tuple[str, ...]] = {
    "ply": ("QUAD4_COMP", "QUAD8_COMP", "QUADR_COMP", "TRIA3_COMP", "TRIA6_COMP", "TRIAR_COMP"),
    "shell": ("QUAD4", "QUAD_CN", "QUAD4_CN", "QUAD8", "QUADR", "TRIA3", "TRIA6", "TRIAR"),
    "solid": ("HEXA", "PENTA", "TETRA"),
    "rod": ("ROD", "CONROD"),
    "bar": tuple(_BARS),
}


def read_hdf5(path: Path) -> Contents:
    """Element results, with the mesh and properties if the input was written too."""
    try:
        h5py = import_module("h5py")
    except (ImportError, ValueError) as error:
        raise UnreadableError(f"HDF5 files need h5py ({error}); run pip install h5py") from None
    try:
        with h5py.File(path, "r") as file:
            if "NASTRAN/RESULT/DOMAINS" not in file:
                raise UnreadableError(
                    "this HDF5 file has no MSC Nastran results; check that the run finished"
                )
            return _contents(file)
    except (OSError, RuntimeError, TypeError) as error:
        raise UnreadableError(f"the file is cut off or damaged ({error}); copy it again") from None


def _contents(file: Any) -> Contents:
    domains = file["NASTRAN/RESULT/DOMAINS"][:]
    static = domains[np.isin(domains["ANALYSIS"], (0, *STATIC))]
    notes = [NOT_STATIC] if len(static) < len(domains) else []
    tables: list[Table] = []
    unread = []
    for group, kind in _GROUPS.items():
        for name, dataset in file.get(f"NASTRAN/RESULT/ELEMENTAL/{group}", {}).items():
            family = next((family for family, names in _NAMES.items() if name in names), None)
            if kind == "force" and family != "shell":
                continue
            family = "force" if kind == "force" else family
            records = dataset[:]
            if not np.isin(records["DOMAIN_ID"], domains["ID"]).all():
                raise UnreadableError(f"{group}/{name} has results of no subcase; write the file again")
            layout = () if family is None else _BARS[name] if family == "bar" else _FIELDS[family]
            known = {"EID", *(field for row in layout for field in row)} <= set(records.dtype.names)
            for subcase in np.unique(static["SUBCASE"]).tolist():
                chosen = records[np.isin(records["DOMAIN_ID"], static["ID"][static["SUBCASE"] == subcase])]
                if len(chosen) and family is not None and known:
                    tables += _tables(family, f"{group}/{name}", kind, subcase or 1, chosen, layout)
                elif len(chosen):
                    unread.append(Unread(f"{group}/{name}", kind, subcase or 1, "COMP" in name))
    return Contents(tables, _model(file), unread, notes=notes, solved=static["SUBCASE"].tolist())


def _tables(
    family: Family, name: str, kind: str, subcase: int, records: Any, layout: Sequence[Sequence[str]]
) -> list[Table]:
    """A record holds one point or several, and each point gives the rows of `layout`."""
    count, fields = len(records), records.dtype.names
    values = np.array([[records[field].reshape(count, -1) for field in row] for row in layout], float)
    place = np.zeros(values.shape[2:], np.int64)
    used = np.ones(place.shape, bool)
    if family == "ply":
        place[:, 0] = records["PLY"]
    elif "GRID" in fields and values.shape[-1] > 1:
        place[:] = records["GRID"]
        if family == "bar":
            used[:, 1:] = (place[:, 1:] > 0) | (records["SD"][:, 1:] > 0)
        else:
            # The first point is the centre; a shell has its number of corners there.
            place[:, 0] = 0
            used[:, 1:] = place[:, 1:] > 0
    element = np.broadcast_to(records["EID"][:, None], place.shape)
    axes = "element" if family != "solid" else "unstated" if records["CID"].any() else "global"
    if family == "shell" and kind == "strain" and _curved(records, used):
        family = "curved shell"
    labels = [np.repeat(column[used], len(layout)) for column in (element, place)]
    columns = [values[:, index][:, used].T.ravel() for index in range(len(layout[0]))]
    return tables_of(family, name, kind, axes, subcase, labels, columns)


def _curved(records: Any, used: Any) -> bool:
    """Nastran marks mid-plane strain and curvature by fibre distances of 0 and -1."""
    first, second = (records[field].reshape(used.shape)[used] for field in ("FD1", "FD2"))
    return bool(((first == 0) & (second == -1)).all())


def _model(file: Any) -> Model:
    geometry = Geometry()
    for grid in _records(file, "NODE/GRID"):
        geometry.grids[int(grid["ID"])] = (max(int(grid["CP"]), 0), grid["X"].tolist())
    for kind in "RCS":
        for system in _records(file, f"COORDINATE_SYSTEM/CORD2{kind}"):
            points = [float(system[point + axis]) for point in "ABC" for axis in "123"]
            geometry.systems[int(system["CID"])] = (kind, int(system["RID"]), points)
    for card in ELEMENTS:
        for record in _records(file, f"ELEMENT/{card}"):
            fields = record.dtype.names
            ends = [int(record[end]) for end in ("GA", "GB", "G1", "G2") if end in fields]
            nodes = np.ravel(record["G"]).tolist() if "G" in fields else ends
            geometry.add_element(
                card, int(record["EID"]), int(record["PID"]) if "PID" in fields else None, nodes
            )
    return geometry.model()


def _records(file: Any, name: str) -> Iterator[Any]:
    dataset = file.get(f"NASTRAN/INPUT/{name}")
    return iter(dataset[:] if hasattr(dataset, "dtype") else ())
