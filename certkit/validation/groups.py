"""The groups of checks. A new one is a module with a function `checks`, listed here."""

from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

from certkit.faults import Finding, InputError, nearest
from certkit.progress import Progress
from certkit.validation.check import Check


class Group(NamedTuple):
    """A capability, and what a reader must know that its checks do not show."""

    title: str
    limit: str = ""


GROUPS = {
    "probability": Group("Distributions and formulas"),
    "workbook": Group(
        "Units and the workbook",
        "Only the .xlsx format is read here. The figures that the report's PDF prints are not read back.",
    ),
    "airbus": Group("Airbus method"),
    "level-of-safety": Group("Level of safety"),
    "tsagi": Group("TsAGI method"),
    "ngcad": Group("NGCAD method"),
    "cumulative-impact": Group("Cumulative impact"),
    "verdict": Group(
        "Static strength and the verdict", "The allowable is checked for a normal strength only."
    ),
    "finite-data": Group(
        "Finite data and sensitivity",
        "The bound is checked for one doubt at a time, in the Airbus method, from 18 coupons up. With fewer it is "
        "rougher, as the manual says. The bounds from a Weibull strength and from fitted curves, and the study of "
        "other tails, are not checked here.",
    ),
    "time-effects": Group(
        "Scatter and time effects", "They are checked in the Airbus method, one at a time."
    ),
    "systems": Group(
        "Systems of zones",
        "The verdict does not use a system's risk.",
    ),
    "planning": Group(
        "Planning and sizing", "They are checked with the Airbus method as the compliance method."
    ),
    "pod": Group(
        "Probability of detection",
        "The trials are simulated. The bound from signals is the handbook's, whose true confidence is under 95%.",
    ),
    "service": Group(
        "Service findings", "The update is checked for exponential sizes and a POD that is the same for all."
    ),
    "reliability": Group(
        "Reliability methods",
        "FORM, SORM and the response surface have no error bound, and are checked where their answer is known "
        "exactly. Any search can miss a small region of failure that the margin does not lead to. "
        "The curves against load are not checked here.",
    ),
    "basis": Group(
        "Basis values",
        "The coupons are simulated. The order of families and the rules for pooling have not been checked "
        "against the text of CMH-17. Each bound has its stated confidence only if its family is the true one.",
    ),
    "impact-fits": Group("Fits to impact tests", "The data here are made from known curves, not measured."),
    "fe-readers": Group(
        "Finite-element readers",
        "The Nastran and Abaqus files are written by the check in those programs' layouts, not by the programs. "
        "The op2 reader is not checked here.",
    ),
    "laminates": Group(
        "Laminates",
        "The rules of micromechanics are estimates. They are checked in one case against the manual, and not "
        "against their original papers.",
    ),
    "buckling": Group(
        "Buckling",
        "The load in shear comes from a fit, which is from 1.4% under the exact load of an endless strip to 0.4% "
        "over. The lower bounds for coupled lay-ups and for combined loads are not checked here.",
    ),
    "notches": Group(
        "Holes and impact damage",
        "The calibration on tests, and the curves of residual strength that follow, are not checked here.",
    ),
    "strength-statistics": Group(
        "Statistics of a strength, and surrogates",
        "A model that is run by an outside solver is not checked here.",
    ),
    "lap-joint": Group(
        "Lap joint",
        "The published figures come from another analysis, not from tests. Our nonlinear load is 1.4% below the "
        "published one, for a cause that has not been found. "
        "That is the likely reason why our probability of fracture is 10% higher.",
    ),
    "pin-joint": Group(
        "Pin joint",
        "The model does not agree with the one series of tests that it has been compared with: its offset "
        "strength is 17% above their mean, on the unsafe side. Studies that are too long to repeat here give it "
        "a COV of 0.08 to 0.09 against the tests' 0.054, and move it by 6% with the mesh. The first load drop is "
        "from 39% below the tests to 18% above, according to the step, and must not be used for reliability. "
        "The criteria and degradation factors have not been checked against their original papers. "
        "The model is no substitute for bearing tests.",
    ),
    "impact-beam": Group(
        "Impact beam",
        "Its failure indices depend on the mesh, and no whole impact is compared with a test or another solver.",
    ),
}
"""A group's module has its name. It is imported only to be run, for it may need a compiler."""


def run_checks(group: str | None = None, progress: Progress | None = None) -> tuple[Check, ...]:
    """Make the checks of one `group`, or of all. Raises `InputError` if there is no such group."""
    if group is not None and group not in GROUPS:
        guess = nearest(group, GROUPS)
        mend = f"did you mean {guess}?" if guess else f"choose from {', '.join(GROUPS)}"
        raise InputError([Finding("", f"there is no group of checks {group!r}; {mend}")])
    names = list(GROUPS) if group is None else [group]
    checks: list[Check] = []
    for done, name in enumerate(names):
        if progress:
            progress(GROUPS[name].title, done, len(names))
        checks += list(_checks_of(name)) or [_broken(name, "It made no checks")]
    return tuple(checks)


def _checks_of(name: str) -> Iterator[Check]:
    try:
        yield from import_module(f"certkit.validation.{name.replace('-', '_')}").checks()
    except Exception as error:
        yield _broken(name, f"It stopped with {type(error).__name__}: {error}")


def _broken(name: str, why: str) -> Check:
    return Check(name, "The group runs to its end", None, why, None, 0)
