"""Recognising a result file by its content, and reading it."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from certkit.faults import Finding, InputError
from certkit.solvers.abaqus import read_report
from certkit.solvers.calculix.dat import read_dat
from certkit.solvers.calculix.frd import read_frd
from certkit.solvers.calculix.inp import read_inp
from certkit.solvers.fe_results import FeResults
from certkit.solvers.model import Model
from certkit.solvers.nastran.bdf import read_bdf
from certkit.solvers.nastran.f06 import read_f06
from certkit.solvers.nastran.hdf5 import read_hdf5
from certkit.solvers.nastran.op2 import read_op2
from certkit.solvers.plain_csv import is_csv, read_csv
from certkit.solvers.selection import listed
from certkit.solvers.tables import AXES, Contents, UnreadableError, union

_SIGNATURES = {
    "Nastran HDF5": rb"\A\x89HDF\r\n",
    "Nastran op2": rb"\A(\x04\0\0\0.{4}\x04\0\0\0|\0\0\0\x04.{4}\0\0\0\x04|\x08\0\0\0.{8}\x08\0\0\0)",
    "CalculiX frd": rb"\A {4}1C",
    "Abaqus report": rb"(?m)^Field Output Report",
    "CalculiX dat": rb"(?m)^ [a-z][^\n]* for set \S+ and time ",
    "Nastran f06": rb"(?im)N A S T R A N|^1[^\n]*NASTRAN[^\n]*PAGE|S T R (E S S E|A I N) S   +I N ",
}
_HEAD = 1 << 18


def read_fe(
    path: str | PathLike[str], *, geometry: str | PathLike[str] | None = None, axes: str | None = None
) -> FeResults:
    """Read a solver's result file whole, or raise `InputError`.

    `geometry` is the run's Nastran, CalculiX or Abaqus deck, for the mesh, sets and properties. `axes` states
    those of an Abaqus report or a CSV file, where the file does not.
    """
    file = Path(path)
    deck = Model()
    if geometry is not None:
        with _naming(Path(geometry)):
            deck = _read_deck(Path(geometry))
    with _naming(file):
        form = _recognise(file)
        contents = _read(file, form, deck, axes)
        if not contents.tables:
            passed = [f"{table.name} is not understood" for table in contents.unread] + list(contents.notes)
            raise UnreadableError(
                f"this {form} file holds no results that can be used"
                + (f" ({'; '.join(dict.fromkeys(passed))})" if passed else "")
                + "; request stresses or strains of a static run"
            )
        model = contents.model if geometry is None else _joined(contents, deck)
        digest = contents.sha256 or _digest(file)
    notes = tuple(dict.fromkeys([*contents.notes, *model.notes, *_silent_subcases(contents)]))
    unread = tuple(dict.fromkeys(contents.unread))
    return FeResults(file.name, form, digest, tuple(contents.tables), model, unread, contents.labels, notes)


@contextmanager
def _naming(file: Path) -> Iterator[None]:
    try:
        yield
    except UnreadableError as error:
        raise InputError([Finding(file.name, str(error))]) from None
    except OSError as error:
        message = f"cannot open {error.filename or file} ({error.strerror}); check the path"
        raise InputError([Finding(file.name, message)]) from None
    except (ValueError, LookupError, OverflowError) as error:
        message = f"the file is damaged, or laid out in a way that is not known ({error}); write it again"
        raise InputError([Finding(file.name, message)]) from error


def _head(file: Path) -> bytes:
    with file.open("rb") as stream:
        head = stream.read(_HEAD)
    if not head.strip():
        raise UnreadableError("the file is empty; check that the solver ran, and that output was requested")
    return head


def _recognise(file: Path) -> str:
    head = _head(file)
    if is_csv(head):
        return "CSV"
    for form, signature in _SIGNATURES.items():
        if re.search(signature, head, re.DOTALL):
            return form
    raise UnreadableError(
        f"this is not a known result file, or it is cut off; give one of: {', '.join(_SIGNATURES)}, CSV"
    )


def _read(file: Path, form: str, deck: Model, axes: str | None) -> Contents:
    if axes is not None and axes not in AXES:
        raise UnreadableError(f"{axes!r} are not known axes; choose from {', '.join(AXES)}")
    if form == "Abaqus report":
        return read_report(file, axes or "unstated")
    if form == "CSV":
        return read_csv(file, axes)
    if axes is not None:
        raise UnreadableError(f"a {form} file has axes of its own; do not state any")
    if form == "CalculiX dat":
        return read_dat(file, deck)
    readers = {
        "Nastran f06": read_f06,
        "Nastran HDF5": read_hdf5,
        "Nastran op2": read_op2,
        "CalculiX frd": read_frd,
    }
    return readers[form](file)


def _read_deck(file: Path) -> Model:
    keywords = re.search(rb"(?im)^\s*\*(node|element|include|heading)\b", _head(file))
    model = read_inp(file) if keywords else read_bdf(file)
    if not model.elements.size:
        raise UnreadableError("no elements were found; give the run's Nastran, CalculiX or Abaqus input deck")
    return model


def _joined(contents: Contents, deck: Model) -> Model:
    """The deck's sets and properties, with the file's own mesh if it has one: its nodes carry the results."""
    own = contents.model
    strangers = np.setdiff1d(union(table.elements for table in contents.tables), deck.elements)
    if strangers.size:
        raise UnreadableError(
            f"element {strangers[0]} has results but is not in the geometry; give the deck of this very run"
        )
    return replace(
        deck,
        mesh=own.mesh or deck.mesh,
        sets={**own.sets, **deck.sets},
        node_sets={**own.node_sets, **deck.node_sets},
        properties=deck.properties or own.properties,
    )


def _silent_subcases(contents: Contents) -> Iterator[str]:
    """A request for output that stands inside one subcase leaves the other load cases without any."""
    held = {table.subcase for table in contents.tables} | {table.subcase for table in contents.unread}
    if silent := sorted({subcase for subcase in contents.solved if subcase > 0} - held):
        yield (
            f"subcase {listed(silent)} has no static stresses or strains in the file, and is not searched; if it "
            "is a load case, request them above the first SUBCASE"
        )


def _digest(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
