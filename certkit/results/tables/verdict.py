"""The tables of the verdict, and of what was derived from the inputs."""

import pandas as pd

from certkit.case.case import METHODS
from certkit.results.fe import input_files
from certkit.results.results import Results
from certkit.results.tables.frames import THREAT, ZONE, Tables, each, frame, threats


def verdict(results: Results) -> Tables:
    """The verdict and what it is made of."""
    case = results.case
    structure = [
        ("Compliance method", METHODS[case.compliance_method]),
        ("Target risk [1/FH]", case.target_risk),
        ("Life [FH]", case.life),
        ("Flight duration [FH]", case.flight_duration),
    ]
    items = [
        ("Title", case.title),
        ("Document", case.document),
        ("Revision", case.revision),
        ("Verdict", results.verdict),
        *(("Reason", reason) for reason in results.reasons),
        *(structure if case.zones else ()),
        *([("Intervals", "as planned, not those of the workbook")] if results.plan else ()),
        *([("Limit stresses", "as sized, not those of the workbook")] if results.sizing else ()),
        *([("Threats", "as updated by service findings")] if results.service else ()),
        *([("Limit states", len(results.limit_states))] if results.limit_states else ()),
        *([("Models", len(results.models))] if results.models else ()),
        ("Warnings", len(results.warnings)),
        ("Seed", case.seed),
        *(("Input file", f"{file.name}, SHA-256 {file.sha256}") for file in input_files(case)),
    ]
    yield "Summary", pd.DataFrame(items, columns=["Item", "Value"])
    yield (
        "Methods",
        frame(
            ("Method",),
            ((METHODS[key], one) for key, one in results.assessments.items()),
            quantity="Quantity",
            value="Value",
            lower="Lower bound",
            upper="Upper bound",
            limit="Limit",
            verdict="Verdict",
            worst_flight_probability="Worst flight probability",
            remark="Remark",
            confidence_bound="Confidence bound",
            judged="Judged",
        ).assign(Ignored=["; ".join(one.ignored) for one in results.assessments.values()]),
    )
    yield (
        "Compliance matrix",
        frame(
            (),
            each(results.requirements),
            rule="Requirement",
            criterion="Criterion",
            status="Status",
            value="Value",
            limit="Limit",
            margin="Margin",
            basis="Basis",
        ),
    )
    yield "Warnings", frame((), each(results.warnings), where="Where", message="Warning")
    yield (
        "Strength checks",
        frame(
            (),
            each(results.strength_checks),
            zone="Zone",
            threat="Threat",
            condition="Condition",
            size="Damage size [mm]",
            factor="Design factor",
            required="Required factor",
            margin="Margin",
            met="Met",
        ),
    )
    yield (
        "Limitations",
        frame(
            (),
            each(results.limitations),
            zone="Zone",
            inspection="Inspection",
            threshold_fh="Threshold [FH]",
            interval_fh="Interval [FH]",
            interval_flights="Interval [FC]",
            interval_months="Interval [months]",
            inspections_in_life="Inspections in life",
        ).assign(Substantiated=results.verdict == "compliant"),
    )


def basis(results: Results) -> Tables:
    """The derived inputs and the defaults."""
    yield (
        "Zones",
        frame(
            ZONE,
            results.zones.items(),
            limit_stress="Limit stress",
            allowable="Allowable",
            unit="Unit",
            allowable_basis="Allowable basis",
        ),
    )
    yield (
        "Threats",
        frame(
            THREAT,
            threats(results.zones),
            rate_per_fh="Rate [1/FH]",
            detection_correction="Detection correction",
            discarded_rate_per_fh="Discarded rate [1/FH]",
        ),
    )
    yield (
        "Defaults",
        frame((), each(results.defaults), name="Input", value="Default", applies_to="Applies to"),
    )
