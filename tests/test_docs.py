"""The manual's examples run, its tutorial prints what it quotes, and its links lead somewhere."""

import inspect
import re
import shlex
import shutil
from collections import Counter
from pathlib import Path
from textwrap import dedent

import openpyxl
import pytest
from typer.testing import CliRunner

import certkit
from certkit.cli import app
from certkit.strength.declaration import Kind
from certkit.strength.kinds import KINDS

ROOT = Path(__file__).parent.parent
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text("utf-8")
    for path in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
}
FENCED = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.DOTALL | re.MULTILINE)

NOT_RUN_HERE = {
    ("docs/running.md", '"external"'): "needs CalculiX; tests/workers/test_external.py runs it",
    ("docs/strength-models.md", '"Skin with hole"'): "tests/strength/test_model.py runs it",
    ("docs/report.md", "def write(doc"): "part of a module, which needs a section and wording of its own",
}
"""Examples by their page and a piece of their text, with the reason."""

QUOTE_THEIR_OUTPUT = ("docs/methods/", "docs/extending.md", "docs/detection.md")
"""On these pages, the comment after a `print` is exactly what it prints."""


def blocks(page, language):
    return [dedent(text) for found, text in FENCED.findall(PAGES[page]) if found == language]


def examples(page):
    left_out = [piece for name, piece in NOT_RUN_HERE if name == page]
    return [block for block in blocks(page, "python") if not any(piece in block for piece in left_out)]


@pytest.fixture
def readers_folder(tmp_path, monkeypatch):
    """The files that examples name: the shipped workbooks, a solver's result and a company's style."""
    for target in (tmp_path, tmp_path / "spreadsheets"):
        shutil.copytree(ROOT / "spreadsheets", target, dirs_exist_ok=True)
    (results := tmp_path / "tests/solvers/data").mkdir(parents=True)
    for path in (ROOT / "tests/solvers/data").glob("strip.*"):
        shutil.copy(path, results)
    (tmp_path / "company.toml").write_text('company = "Northwind"')
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("readers_folder")
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)])
def test_examples_run(page, monkeypatch, capsys):
    names = {"__name__": "__main__"}
    for block in examples(page):
        exec(compile(block, page, "exec"), names)
        # The reader is told to list a new kind of model in the source.
        for made in names.values():
            if inspect.isclass(made) and made.__module__ == "__main__" and issubclass(made, Kind):
                monkeypatch.setitem(KINDS, made.NAME, made)
    if page.startswith(QUOTE_THEIR_OUTPUT):
        quoted = re.findall(r"^print\(.*  # (.*)", PAGES[page], re.MULTILINE)
        assert capsys.readouterr().out.splitlines() == quoted
    if page in ("README.md", "docs/python.md", "docs/planning.md"):
        assert names["results"].verdict == "compliant"


@pytest.mark.parametrize(("page", "piece"), NOT_RUN_HERE)
def test_each_exception_names_one_example(page, piece):
    assert sum(piece in block for block in blocks(page, "python")) == 1


def rows_of(table):
    headings, _, *rows = [[cell.strip(" `") for cell in line[1:-1].split("|")] for line in table.splitlines()]
    return [dict(zip(headings, row, strict=True)) for row in rows]


def type_into(sheet, row, column, text):
    """As a spreadsheet takes it: a number if it looks like one."""
    try:
        value = float(text)
    except ValueError:
        value = text or None
    sheet.cell(row, [cell.value for cell in sheet[1]].index(column) + 1, value)


def row_named(sheet, name):
    return [cell.value for cell in sheet["A"]].index(name) + 1


def fill_in(path, heading, rows):
    """A table under a sheet's name fills that sheet; one with the column Sheet changes single cells."""
    book = openpyxl.load_workbook(path)
    for number, row in enumerate(rows, 2):
        if "Sheet" in row:
            sheet = book[row["Sheet"]]
            type_into(sheet, row_named(sheet, row["Row"]), row["Column"], row["Value"])
        elif heading == "Case":
            type_into(book["Case"], row_named(book["Case"], row["Setting"]), "Value", row["Value"])
        else:
            for column, text in row.items():
                type_into(book[heading], number, column, text)
    book.save(path)


def run_as_quoted(transcript):
    """Run the first line, and hold the output against the rest, where `...` stands for any lines."""
    command, quoted = transcript.split("\n", 1)
    result = CliRunner().invoke(app, shlex.split(command.removeprefix("$ certkit ")))
    pattern = ".*".join(re.escape(" ".join(part.split())) for part in quoted.split("...\n"))
    assert re.fullmatch(pattern, " ".join(result.output.split())), f"{command}\n{result.output}"
    return result


def test_the_tutorial_goes_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page, heading, runs = PAGES["docs/tutorial.md"], "", []
    steps = re.findall(
        r"^(#+ [^\n]+)|^```console\n(.*?)^```|((?:^\|[^\n]+\n)+)", page, re.DOTALL | re.MULTILINE
    )
    for title, transcript, table in steps:
        heading = title or heading
        if transcript:
            runs.append(run_as_quoted(transcript))
        elif table and (heading.startswith("### ") or table.startswith("| Sheet |")):
            fill_in("flap.xlsx", heading.removeprefix("### "), rows_of(table))
    assert [run.exit_code for run in runs] == [0, 2, 0, 1, 0, 0]
    assert Path("final/report.pdf").read_bytes().startswith(b"%PDF")
    commentary = FENCED.sub("", page[page.index("$ certkit run") :].split("```\n", 1)[1])
    printed = "".join(run.output for run in runs)
    assert [figure for figure in re.findall(r"\d\.\d+(?:e-\d+)?", commentary) if figure not in printed] == []


def anchors(page):
    """As GitHub makes them: a repeated heading gets -1, -2 and so on."""
    headings = re.findall(r"^#+ (.+)", FENCED.sub("", PAGES[page]), re.MULTILINE)
    slugs = Counter(re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings)
    return {f"{slug}-{n}" if n else slug for slug, count in slugs.items() for n in range(count)}


def links(page):
    """Each link within the repository, as a path from its root and an anchor."""
    for target in re.findall(
        r"\]\((?!\w+:)([^)\s]+)\)", re.sub(r"`[^`\n]*`", "", FENCED.sub("", PAGES[page]))
    ):
        file, _, anchor = target.partition("#")
        path = ((ROOT / page).parent / file).resolve() if file else (ROOT / page).resolve()
        yield path.relative_to(ROOT.resolve()).as_posix(), anchor


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    assert [path for path, _ in links(page) if not (ROOT / path).exists()] == []
    assert [(path, anchor) for path, anchor in links(page) if anchor and anchor not in anchors(path)] == []


def test_the_readme_links_every_page():
    assert set(PAGES) - {path for path, _ in links("README.md")} == {"README.md"}


@pytest.mark.parametrize("name", certkit.__all__)
def test_every_public_name_is_documented_with_its_own_arguments(name):
    public = getattr(certkit, name)
    entry = re.search(rf"(?:\||,) `{name}(?:\((.*?)\))?`", PAGES["docs/python.md"].split("## The public")[1])
    assert public.__doc__
    assert entry
    if entry[1]:
        positional, _, by_keyword = (re.findall(r"\w+", part) for part in entry[1].partition("*"))
        parameters = inspect.signature(public).parameters
        assert positional == [key for key, one in parameters.items() if one.kind is not one.KEYWORD_ONLY]
        common = {"source", "name", "unit", "sample_size", "scatter", "lower", "upper"}  # Said once for all.
        assert set(by_keyword) <= set(parameters)
        assert {key for key in parameters if key[0] != "_"} <= {*positional, *by_keyword, *common}


def test_the_steps_for_a_new_method_name_every_file_that_lists_the_methods():
    package, page = ROOT / "certkit", PAGES["docs/extending.md"]
    sources = {
        path.relative_to(package).as_posix(): path.read_text("utf-8") for path in package.rglob("*.py")
    }
    listing = [
        path
        for path, text in sources.items()
        if re.search(r'"(airbus|tsagi)",\s+"(tsagi|ngcad)"|"ngcad": ', text)
    ]
    assert listing
    assert [path for path in listing if f"`{path}`" not in page and not path.startswith("validation/")] == []
