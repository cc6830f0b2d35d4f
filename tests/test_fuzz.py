"""Seeded damage to sound input. A parser gives a result or its own error, and nothing else."""

import random
import zipfile
from pathlib import Path

import numpy as np
import pytest

from certkit.faults import InputError
from certkit.probability.formula import Formula
from certkit.probability.formula_syntax import FormulaError
from certkit.solvers.read import read_fe
from certkit.strength.layup import MOST_PLIES, LayupError, parse_layup
from certkit.workbook.cells.numerals import NumberError, parse_number
from certkit.workbook.cells.units import UnitError, parse_unit
from certkit.workbook.data.files import read_table
from certkit.workbook.formats import sheets_of
from tests.solvers.printing import f06, plies, shells
from tests.solvers.test_reports import report
from tests.workbook.books import repacked

TESTS = Path(__file__).parent
ROUNDS, SEED = 1, 0
"""Change them for a longer search."""
PIECES = [
    *"()[]{}+-*/^,.;:<>=_%#'\" \t\n\0019eEsx±₂²°µ٣机",
    *("**", "1e999", "1e-999", "nan", "inf", "9" * 30, "(" * 200, "-" * 200, "if(", "\ud800"),
]


def mutants(samples, count):
    """The samples, each with a few pieces cut out, put in, changed or repeated."""
    rng = random.Random(SEED)
    for _ in range(count * ROUNDS):
        text = rng.choice(samples)
        for _ in range(rng.randint(1, 3)):
            start = rng.randint(0, len(text))
            end = start + rng.choice([0, 1, 1, 3, 8, 80])
            piece = rng.choice(PIECES)
            if isinstance(text, bytes):
                piece = rng.choice([piece.encode(errors="replace"), rng.randbytes(end - start)])
            text = text[:start] + rng.choice([piece, piece, text[:0], text[start:end] * 3]) + text[end:]
        yield text


def survivors(read, inputs, error):
    """What was read. Some must be and some must not, or the damage proves nothing."""
    found, refused = [], 0
    for one in inputs:
        try:
            found.append(read(one))
        except error:
            refused += 1
        except Exception as crash:
            crash.add_note(f"the input was {one!r:.2000}")
            raise
    assert found
    assert refused
    return found


def test_formulas():
    samples = ["1 / (1 + (0.5 / x)^4)", "if(x >= 2, min(x, [a b]), -x**2)", "1 - normcdf(ln(x) / 2e-1) * pi"]
    values = {"x": np.array([-1.0, 0, 3]), "a b": 2.0}
    for formula in survivors(lambda text: Formula.parse(text, values), mutants(samples, 1500), FormulaError):
        for one in (formula, formula.complement(), *formula.switches()):
            assert one(values).shape in ((), (3,))


def test_units():
    samples = ["ft-lbf", "N/mm^2", "1/FH", "per flight hour", "[µε]", "kg/(m*s^2)", "°C", "%"]
    assert all(0 < unit.scale < np.inf for unit in survivors(parse_unit, mutants(samples, 1000), UnitError))


def test_numbers():
    samples = ["1,500.5", "2.5×10⁻⁵", "1 500 FH", "-0,85", "6%", "1e-9"]
    assert np.isfinite(
        [one.value for one in survivors(parse_number, mutants(samples, 1500), NumberError)]
    ).all()


def test_layups():
    samples = ["[0/±45/90]s", "[(0/90)2/45_3]2s", "[45/-45/0₂]T"]
    for angles in survivors(parse_layup, mutants(samples, 1500), LayupError):
        assert 0 < len(angles) <= MOST_PLIES
        assert np.isfinite(angles).all()


def strip(ending):
    return (TESTS / "solvers" / "data" / f"strip.{ending}").read_bytes()


RESULTS = {
    "f06": lambda: f06(plies([(1, n, 9, 8, 7, 0, 0) for n in (1, 2)]), shells({3: [(1, 2, 3)] * 2})).encode(),
    "report": lambda: report().encode(),
    "csv": lambda: b"element,subcase,ply,axes,s11,s22,s12\n1,1,1,ply,-5,2e1,3\n2,1,1,ply,7.5,0,1\n",
    "dat": lambda: strip("dat"),
    "frd": lambda: strip("frd"),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_result_files(kind, tmp_path):
    def read(content):
        (path := tmp_path / "run").write_bytes(content)
        return read_fe(path)

    for results in survivors(read, mutants([RESULTS[kind]()], 60), InputError):
        assert results.tables


def test_decks(tmp_path):
    def read(content):
        (path := tmp_path / "strip.inp").write_bytes(content)
        return read_fe(TESTS / "solvers" / "data" / "strip.dat", geometry=path)

    assert all(results.tables for results in survivors(read, mutants([strip("inp")], 60), InputError))


def test_nastran_decks(tmp_path):
    (results := tmp_path / "run.f06").write_text(f06(plies([(1, 1, 9, 8, 7, 0, 0)])))
    grids = "".join(f"GRID,{n},,{n % 2}.,{n // 2}.,1.-3\n" for n in (1, 2, 3, 4))
    card = "CQUAD4".ljust(8) + "".join(f"{field:8}" for field in (1, 7, 1, 2, 3, 4))
    deck = f"CEND\nSET 1 = 1 THRU 3\nBEGIN BULK\n{grids}{card}\nENDDATA\n"

    def read(content):
        (path := tmp_path / "run.bdf").write_bytes(content)
        return read_fe(results, geometry=path)

    assert all(one.tables for one in survivors(read, mutants([deck.encode()], 60), InputError))


def test_tables_of_data(tmp_path):
    def read(content):
        (path := tmp_path / "a.csv").write_bytes(content)
        table = read_table(path, ["size"])
        column = table.numbers("size")
        table.check()
        return column.values

    samples = [
        '试验\n"size";hit\n[mm];\n0,5;no\n2;yes\n'.encode(code) for code in ("utf-8", "utf-16", "gb18030")
    ]
    assert all(np.isfinite(values).all() for values in survivors(read, mutants(samples, 120), InputError))


@pytest.mark.parametrize(
    ("ending", "part"),
    [("ods", "content.xml"), ("xlsb", "xl/worksheets/sheet2.bin"), ("xlsx", "xl/worksheets/sheet2.xml")],
)
def test_sheets(ending, part):
    path = TESTS / "workbook" / "data" / f"saved.{ending}"
    with zipfile.ZipFile(path) as archive:
        damaged = mutants([archive.read(part)], 40)
    assert all(survivors(lambda data: sheets_of(repacked(path, {part: data}), path), damaged, InputError))
