"""The validation dossier, as a document of its own."""

import math
from decimal import Decimal

from certkit.report.blocks import Manuscript
from certkit.report.document import Document, Row
from certkit.report.numbers import Sentences, exact, joined_number, number
from certkit.report.pdf.pages import render
from certkit.report.provenance import record
from certkit.report.style import load_style
from certkit.report.text import Text, Tone, bold, code, joined, reference
from certkit.validation.check import Check, Outcome
from certkit.validation.dossier import Dossier

_TONES: dict[Outcome, Tone] = {
    "passed": "good",
    "failed": "bad",
    "skipped": "caution",
    "stated limit": "caution",
}


def dossier_pdf(dossier: Dossier) -> bytes:
    """The PDF."""
    style = load_style()
    doc = Document(style.wording, record(style), Sentences([]))
    doc.section = "dossier"
    for write in (_cover, _summary, _limits, _groups):
        write(doc, dossier)
    identity = f"certkit {doc.provenance.versions['certkit']}, code {dossier.installation.sha256[:12]}"
    return render(
        Manuscript(doc.body, doc.labels, str(doc.words("name")), "", identity, doc.words("footer")), style
    )


def _cover(doc: Document, dossier: Dossier) -> None:
    made, counts, installed = doc.provenance, dossier.counts(), dossier.installation
    doc.gap(48)
    doc.paragraph("subject", "subtitle")
    doc.paragraph("name", "title")
    doc.gap(22)
    doc.form(
        {"program": f"certkit {made.versions['certkit']}", "run": made.created.replace("T", " ").rstrip("Z")},
        {"sha256": code(installed.sha256)},
        {"platform": installed.platform},
        {"/cover.document": "", "/cover.revision": ""},
    )
    doc.gap(12)
    lines = [doc.words("counts", **{key.replace(" ", "_"): counts[key] for key in _TONES})]
    if dossier.left_out:
        lines.append(
            doc.words("partial", run=len(dossier.groups), total=len(dossier.groups) + dossier.left_out)
        )
    lines.append(doc.words("pointer"))
    state = _state(dossier)
    doc.banner(doc.words(f"banner.{state.replace(' ', '_')}"), lines, _TONES[state])
    doc.gap(12)
    doc.paragraph("/cover.signatures", "label")
    roles = ("prepared", "checked", "approved")
    doc.form(*({f"/cover.{key}": "" for key in (role, "signature", "signed_on")} for role in roles))
    doc.gap(12)
    doc.paragraph("standing", "label")
    doc.paragraph("disclaimer")
    doc.paragraph("versions", "label")
    versions = {
        **made.versions,
        **{name: text or doc.words("absent") for name, text in installed.optional.items()},
    }
    doc.text(", ".join(f"{name}\u00a0{text}" for name, text in versions.items()))
    doc.new_page()
    doc.paragraph("/cover.contents", "heading")
    doc.contents()
    doc.new_page()


def _state(dossier: Dossier) -> Outcome:
    """The outcome that the cover leads with."""
    counts = dossier.counts()
    if counts["failed"]:
        return "failed"
    if counts["skipped"] or dossier.left_out:
        return "skipped"
    return "stated limit" if counts["stated limit"] else "passed"


def _section(doc: Document, name: str) -> None:
    """Start a numbered section whose title is the entry `name`."""
    doc.section = f"dossier.{name}"
    doc.heading()
    doc.section = "dossier"


def _summary(doc: Document, dossier: Dossier) -> None:
    _section(doc, "summary")
    doc.paragraph("summary.text")
    rows: list[Row] = []
    for name, group in dossier.groups.items():
        counts, tests = dossier.counts(name), dossier.against_tests(name)
        rows.append(
            {
                "capability": group.title,
                "passed": counts["passed"],
                "failed": counts["failed"],
                "skipped": counts["skipped"],
                "limits": counts["stated limit"],
                "tests": bold(tests, "bad") if tests == "differs" else tests,
                "where": reference(f"dossier.group.{name}"),
            }
        )
    doc.table("capabilities", rows)
    doc.bullets(
        doc.words(
            f"flag.{check.outcome.replace(' ', '_')}",
            title=dossier.groups[check.group].title,
            name=doc.sentence(check.name),
            reason=check.skipped,
        )
        for check in dossier.checks
        if not check.passed
    )


def _limits(doc: Document, dossier: Dossier) -> None:
    _section(doc, "limits")
    if "agrees" not in map(dossier.against_tests, dossier.groups):
        doc.paragraph("limits.none_agrees")
    doc.paragraph("limits.scope")
    doc.bullets(
        joined([bold(f"{group.title}."), group.limit], " ")
        for group in dossier.groups.values()
        if group.limit
    )


def _groups(doc: Document, dossier: Dossier) -> None:
    _section(doc, "checks")
    doc.paragraph("checks.text")
    for name, group in dossier.groups.items():
        doc.heading("group", name, title=group.title)
        doc.table("table", [_row(doc, check) for check in dossier.of(name)], group=name)


def _row(doc: Document, check: Check) -> Row:
    name = f"{check.name} [{check.unit}]" if check.unit else check.name
    outcome: Text = bold(check.outcome, _TONES[check.outcome])
    if check.outcome == "stated limit":
        outcome = joined([outcome, f"{check.difference:+.0%}"], " ")
    source = f"Not run: {check.skipped}" if check.skipped else check.source
    return {
        "check": doc.sentence(name),
        "source": doc.sentence(source),
        "reference": _figure(check.reference, check),
        "value": _figure(check.value, check),
        "tolerance": joined_number("–") if check.reference is None else _tolerance(check),
        "evidence": doc.words("verification" if check.evidence == "verification" else "tests"),
        "outcome": outcome,
    }


def _figure(value: float | None, check: Check) -> Text:
    """With a figure more than the tolerance reaches, so that the reader can repeat the comparison."""
    if value is None:
        return joined_number("–")
    if not check.tolerance or float(f"{value:.5g}") == value:
        return exact(value)
    reach = abs(check.reference or 0) / check.tolerance
    return number(value, min(max(round(math.log10(reach)) + 2, 3), 7) if 0 < reach < math.inf else 3)


def _tolerance(check: Check) -> Text:
    share = check.tolerance / abs(check.reference) if check.reference else math.nan
    if share > 0:
        return joined_number(f"{Decimal(f'{100 * share:.2g}'):f}%")
    return exact(float(f"{check.tolerance:.2g}")) if math.isfinite(check.tolerance) else joined_number("–")
