"""What programs can rely on: signatures, flags, result keys and table names.

After a release that adds to them, record them again from the root: python -m tests.released.surface
"""

import inspect
import json
from pathlib import Path

import typer

import certkit
from certkit.cli import app

HERE = Path(__file__).parent
RECORD = HERE / "surface.json"
WORKBOOKS = sorted(path.relative_to(HERE).as_posix() for path in HERE.glob("format-*/*.xlsx"))


def signatures():
    """Each argument with its place or keyword, and whether it may be left out."""
    found = []
    for name in certkit.__all__:
        found.append(name)
        if isinstance(public := getattr(certkit, name), type) and issubclass(public, Exception):
            continue
        for place, one in enumerate(inspect.signature(public).parameters.values()):
            if not one.name.startswith("_"):
                found.append(f"{name}({one.name}=)")
                found += [f"{name}({one.name} at {place})"] * (one.kind is one.POSITIONAL_OR_KEYWORD)
                found += [f"{name}({one.name} optional)"] * (one.default is not one.empty)
    return found


def flags():
    commands = typer.main.get_command(app).commands
    return [
        f"{name} {flag}"
        for name, command in commands.items()
        for one in command.params
        for flag in (*one.opts, *one.secondary_opts)
        if flag.startswith("-")
    ]


def outcome(workbook):
    """The verdict and each method's figure, the keys of results.json, and the tables' names."""
    results = certkit.analyse(certkit.read_case(HERE / workbook))
    return {
        "verdict": results.verdict,
        "figures": {method: one.value for method, one in results.assessments.items()},
        "keys": sorted(set(_paths(results.to_dict()))),
        "tables": list(results.tables()),
    }


def _paths(value, path=""):
    if isinstance(value, dict):
        for key, part in value.items():
            # A name from the workbook stands for all of its kind.
            yield from _paths(part, f"{path}.{key if key.isidentifier() and key.islower() else '*'}")
    elif isinstance(value, list) and value:
        for part in value:
            yield from _paths(part, f"{path}[]")
    else:
        yield path[1:]


if __name__ == "__main__":
    record = {"signatures": signatures(), "flags": flags(), **{name: outcome(name) for name in WORKBOOKS}}
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    RECORD.write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
