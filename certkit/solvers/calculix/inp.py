"""A CalculiX or Abaqus input deck: the mesh and sets. A section is a property, named by its element set."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from certkit.solvers.decks import deck_lines
from certkit.solvers.model import Model, build_mesh, grouped
from certkit.solvers.tables import UnreadableError

_INCLUDE = re.compile(r'(?i)\s*\*include\s*,\s*input\s*=\s*"?([^"]+?)"?\s*$')
_SOLIDS = {4: "tetrahedron", 10: "tetrahedron", 6: "wedge", 15: "wedge", 8: "hexahedron", 20: "hexahedron"}
_SHELLS = {3: "triangle", 6: "triangle", 4: "quadrilateral", 8: "quadrilateral", 9: "quadrilateral"}
_POINTS_IN_PLY = {"quadrilateral": 8, "triangle": 6}
_POINTS = {"C3D6": 2, "C3D8": 8, "C3D8I": 8, "C3D10": 4, "C3D15": 9, "C3D20": 27, "C3D20R": 8}
_POINTS |= {"S3": 2, "S4": 8, "S6": 9, "S8": 27, "S8R": 8}
_TIMING = {"FREQUENCY", "TIMEPOINTS", "TIMERESET", "TOTALTIMEATSTART", "PERTURBATION"}


@dataclass
class _Keyword:
    name: str
    options: dict[str, str]
    lines: list[str] = field(default_factory=list)

    def words(self) -> list[str]:
        return [word for line in self.lines for word in line.split(",") if word]


def read_inp(path: Path) -> Model:
    """A model of several part instances is refused, since their elements share numbers."""
    files: dict[str, str] = {}
    keywords = list(_keywords(deck_lines(path, _included, files)))
    names = [keyword.name for keyword in keywords]
    if names.count("INSTANCE") > 1 or names.count("PART") > 1:
        raise UnreadableError("the model has several parts or instances; write the deck without parts")
    if unknown := {"ELGEN", "ELCOPY"} & set(names):
        raise UnreadableError(f"*{min(unknown)} is not read; list the elements under *ELEMENT")
    nodes: dict[int, list[float]] = {}
    elements: dict[int, tuple[str, list[int]]] = {}
    sets: dict[str, dict[str, list[int]]] = {"ELSET": {}, "NSET": {}}
    sections, points = {}, dict[int, int]()
    in_part: dict[str, list[int]] = {}
    for keyword in keywords:
        name, options = keyword.name, keyword.options
        if name in ("NODE", "ELEMENT") and "INPUT" in options:
            raise UnreadableError(f"*{name}, INPUT= is not read; use *INCLUDE")
        if name == "NODE":
            rows = [[*line.split(","), "", "", ""] for line in keyword.lines]
            nodes |= {int(row[0]): [float(word.replace("D", "E") or 0) for word in row[1:4]] for row in rows}
            sets["NSET"].setdefault(options.get("NSET", ""), []).extend(int(row[0]) for row in rows)
        elif name == "ELEMENT":
            elements |= (found := _elements(keyword))
            points |= dict.fromkeys(found, _POINTS.get(options["TYPE"], 1))
            sets["ELSET"].setdefault(options.get("ELSET", ""), []).extend(found)
        elif name in sets:
            members = list(_members(keyword, sets[name]))
            sets[name].setdefault(options[name], []).extend(members)
        elif name.endswith("SECTION") and "ELSET" in options:
            sections[options["ELSET"]] = len(keyword.lines) if "COMPOSITE" in options else 0
        elif name == "ENDPART":
            in_part = {name: members.copy() for name, members in sets["ELSET"].items()}
    labels = np.array(sorted(elements), np.int64)
    # A generated range may run over numbers that are not in use.
    element_sets = {
        name: np.intersect1d(members, labels) for name, members in sets["ELSET"].items() if name and members
    }
    if absent := sections.keys() - element_sets.keys():
        raise UnreadableError(
            f"a section names the set {min(absent)}, which is not defined; give the whole deck"
        )
    # Abaqus/CAE starts at Set-1 both in the part and in the assembly. A section means the part's.
    shared = [name for name, members in in_part.items() if set(members) != set(sets["ELSET"][name])]
    own = element_sets | {name: np.intersect1d(in_part[name], labels) for name in shared}
    # A later section replaces an earlier one.
    section_of = {element: name for name in sections for element in own[name].tolist()}
    in_ply = {
        element: _POINTS_IN_PLY[elements[element][0]]
        for element, name in section_of.items()
        if sections[name] and elements[element][0] in _POINTS_IN_PLY
    }
    return Model(
        mesh=build_mesh(nodes, elements),
        elements=labels,
        sets={name: members for name, members in element_sets.items() if members.size},
        node_sets={name: np.unique(members) for name, members in sets["NSET"].items() if name and members},
        properties=grouped(section_of),
        points_in_ply=in_ply,
        points=points | {element: count * sections[section_of[element]] for element, count in in_ply.items()},
        printed_steps=_printed_steps(keywords),
        files=files,
        notes=[
            f"the part and the assembly each have a set {name}, and the name selects both" for name in shared
        ],
    )


def _printed_steps(keywords: Iterable[_Keyword]) -> int:
    """A request holds in later steps too. 0 if the deck could leave a step out, or give two the same time."""
    count, static, printing = 0, False, False
    for keyword in keywords:
        request = keyword.name in ("ELPRINT", "NODEPRINT")
        if (request and not keyword.lines) or _TIMING & keyword.options.keys():
            return 0
        printing |= request and bool({"S", "E", "U", "RF"} & set(keyword.words()))
        static |= keyword.name == "STATIC"
        if keyword.name == "ENDSTEP":
            count, static = count + (static and printing), False
    return count


def _included(line: str, _: Iterator[str]) -> str | None:
    found = _INCLUDE.match(line)
    return found[1] if found else None


def _keywords(lines: Iterable[str]) -> Iterator[_Keyword]:
    """Blanks and case mean nothing in a deck."""
    keyword = _Keyword("", {})
    open_ended = False
    for line in ("".join(line.split()).upper().replace('"', "") for line in lines):
        if not line or line.startswith("**"):
            continue
        if line.startswith("*"):
            yield keyword
            name, _, line = line[1:].partition(",")
            keyword = _Keyword(name, {})
        elif not (open_ended and "=" in line):
            keyword.lines.append(line)
            open_ended = False
            continue
        keyword.options |= {word.partition("=")[0]: word.partition("=")[2] for word in line.split(",")}
        open_ended = line.endswith(",")
    yield keyword


def _elements(keyword: _Keyword) -> dict[int, tuple[str, list[int]]]:
    kind = keyword.options["TYPE"]
    solid = re.match(r"(?:D?C3D|SC|COH3D|CSS)(\d+)", kind)
    shell = re.match(r"(?:STRI|S|M3D|CPS|CPE|CAX|R3D)(\d)", kind)
    count = int(match[1]) if (match := solid or shell) else 0
    shape = (_SOLIDS if solid else _SHELLS).get(count, "other")
    if not count:
        rows = [[int(word) for word in line.split(",") if word] for line in keyword.lines]
        if re.match(r"B[23]\d|T[23]D", kind):
            # A quadratic beam lists its middle node second; a linear one may add a node that orients it.
            end = 3 if re.match(r"B[23]2|T[23]D3", kind) else 2
            return {row[0]: ("line", [row[1], row[end]]) for row in rows}
        return {row[0]: ("other", row[1:]) for row in rows}
    numbers = [int(word) for word in keyword.words()]
    if len(numbers) % (count + 1):
        raise UnreadableError(f"an element of type {kind} does not have {count} nodes; check the deck")
    return {
        numbers[at]: (shape, numbers[at + 1 : at + count + 1]) for at in range(0, len(numbers), count + 1)
    }


def _members(keyword: _Keyword, known: Mapping[str, list[int]]) -> Iterator[int]:
    if "GENERATE" in keyword.options:
        for line in keyword.lines:
            first, last, step = [*(int(word) for word in line.split(",") if word), 1][:3]
            yield from range(first, last + 1, step)
        return
    for word in keyword.words():
        # Outside its part, a member is named INSTANCE.MEMBER.
        name = word if word in known else word.rpartition(".")[2]
        if name.isdigit():
            yield int(name)
        elif name in known:
            yield from known[name]
        else:
            raise UnreadableError(f"the set {word} is used before it is defined; give the whole deck")
