"""The tables of a plan, and of a sizing."""

import pandas as pd

from certkit.results.results import Results
from certkit.results.tables.frames import ZONE, Tables, each, frame


def plan(results: Results) -> Tables:
    """The intervals, findings and tests; and the floor, where no plan meets the criterion."""
    if not (found := results.plan):
        return
    yield (
        "Plan",
        frame(
            (),
            each([found]),
            meets_target="Meets target",
            value="Value",
            risk_per_fh="Peak risk [1/FH]",
            cost_per_fh="Cost [1/FH]",
            repair_cost_per_fh="Repair cost [1/FH]",
            previous_cost_per_fh="Previous cost [1/FH]",
            lower_bound_per_fh="Lower bound [1/FH]",
            gap="Gap",
        ),
    )
    inspections = ((zone, name, one) for zone, own in found.zones.items() for name, one in own.items())
    yield (
        "Plan intervals",
        frame(
            ("Zone", "Inspection"),
            inspections,
            interval_fh="Interval [FH]",
            previous_interval_fh="Previous interval [FH]",
            cost_per_fh="Cost [1/FH]",
            findings_in_life="Findings in life",
            findings_per_check="Findings a check",
        ),
    )
    yield (
        "Plan checks",
        frame(
            (),
            each(found.checks),
            time_fh="Time [FH]",
            inspection="Inspection",
            expected_findings="Expected findings",
        ),
    )
    yield (
        "Test plan",
        frame(
            (),
            each(found.tests),
            zone="Zone",
            threat="Threat",
            approach="Approach",
            damage="Damage",
            size="Size [mm]",
            energy="Energy [J]",
            dent="Dent [mm]",
            load_factor="Load factor",
            stress="Stress",
        ).pipe(_with_unit, results),
    )
    yield (
        "Approaches",
        frame(
            ZONE,
            found.comparison.items(),
            limit_stress="Limit stress",
            deterministic="Deterministic",
            governed_by="Set by",
            probabilistic="Probabilistic",
            gain="Gain",
        ).pipe(_with_unit, results),
    )
    if floor := found.floor:
        yield (
            "Floor damage",
            frame((), each(floor.damage), zone="Zone", threat="Threat", risk_per_fh="Risk [1/FH]", pod="POD"),
        )
        yield (
            "Floor stresses",
            pd.DataFrame(floor.limit_stresses.items(), columns=["Zone", "Limit stress"]).pipe(
                _with_unit, results
            ),
        )
        yield (
            "Floor detection",
            frame(
                (),
                each(floor.detection),
                zone="Zone",
                inspection="Inspection",
                senses="Senses",
                a50="a50 [mm]",
                a50_needed="a50 needed [mm]",
            ),
        )


def sizing(results: Results) -> Tables:
    """Each zone's highest limit stress, in the zone's unit."""
    if results.sizing:
        yield (
            "Sizing",
            frame(
                ZONE,
                results.sizing.zones.items(),
                previous_limit_stress="Previous limit stress",
                limit_stress="Limit stress",
                governed_by="Set by",
                alone="Limit stress alone",
            ).pipe(_with_unit, results),
        )


def _with_unit(table: pd.DataFrame, results: Results) -> pd.DataFrame:
    """Each zone's stresses are in a unit of its own."""
    return table.assign(Unit=[results.zones[zone].unit for zone in table["Zone"]])
