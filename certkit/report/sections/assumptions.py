"""What the signer must weigh besides the figures: the warnings, and what may flatter the result."""

from collections.abc import Iterator, Mapping

from certkit.faults import distinct
from certkit.report.document import Document, Row
from certkit.report.sections.options import Usage, left_out, usage
from certkit.report.sections.shared import capitalised, some_of
from certkit.report.text import Rich
from certkit.results.allowables import BasisFit
from certkit.results.fe import FeOrigin
from certkit.results.impact_tests import ImpactFit
from certkit.results.models import ResidualResult
from certkit.results.results import Results

_AMONG = {"omission": "inspections", "ageing": "zones"}


def write(doc: Document, results: Results) -> None:
    """Every warning stands here in full, whatever the summary had room for."""
    doc.heading()
    doc.heading("warnings_title")
    doc.paragraph("some_warnings" if results.warnings else "no_warnings")
    rows: list[Row] = [
        {
            "number": index,
            "where": warning.where or None,
            "warning": doc.sentence(capitalised(warning.message)),
        }
        for index, warning in enumerate(distinct(results.warnings, ";\n"), start=1)
    ]
    doc.table("warnings", rows, rest="appendix")
    doc.heading("flattering_title")
    doc.paragraph("introduction")
    options = usage(results.case) if results.zones else {}
    if results.zones:
        doc.bullets(_standing(doc, results, options))
    fits = {type(fit) for fit in results.fits.values()}
    for key, applies in (
        ("perfect_repair", results.methods.airbus),
        ("service", results.service),
        ("limit_states", results.limit_states),
        ("coupons", BasisFit in fits),
        ("impact_tests", ImpactFit in fits),
        ("finite_elements", FeOrigin in fits),
        ("models", results.models or results._exhibits.models or ResidualResult in fits),
    ):
        if applies:
            doc.bullets(key)
    if lifted := [key for key, one in options.items() if one.used == one.total > 0]:
        doc.paragraph("lifted_introduction")
        doc.bullets(doc.words(f"lifted.{key}") for key in lifted)


def _standing(doc: Document, results: Results, options: Mapping[str, Usage]) -> Iterator[Rich]:
    """The assumptions about zones that hold somewhere in this case."""
    case = results.case
    if results.assessments[case.compliance_method].ignored:
        yield doc.words("ignored", options=left_out(doc, results, case.compliance_method))
    for key in ("load", "environment"):
        if bare := [zone.name for zone in case.zones if getattr(zone, key) is None]:
            zones = some_of(doc, bare) if len(bare) < len(case.zones) else doc.words("all_zones")
            yield doc.words(f"no_{key}", zones=zones)
    scattered = options["dent_scatter"].used or options["size_scatter"].used
    yield doc.words("misses_scattered" if scattered else "misses")
    for key, (used, total) in options.items():
        if total and not used:
            yield doc.words(f"standing.{key}")
        elif used < total:
            among = doc.words(f"among.{_AMONG.get(key, 'threats')}")
            statement = doc.words(f"standing.{key}")
            yield doc.words("partly", statement=statement, used=used, total=total, among=among)
    yield doc.words("load_paths" if any(one.redistribution for one in case.systems) else "no_redistribution")
    found = results.confidence
    yield doc.words("exact" if found is None else "partly_exact" if found.judged else "best_estimate")
