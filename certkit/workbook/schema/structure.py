"""The sheets that describe the structure."""

from certkit.case.environment import State
from certkit.case.inspection import SENSES, Inspection
from certkit.case.system import KINDS, System
from certkit.case.threat import Threat
from certkit.case.zone import Zone
from certkit.workbook.cells.kinds import ENERGY, LENGTH, PURE, RATE, TIME
from certkit.workbook.schema.column import Column, Form, Sheet

# fmt: off
_IN_ZONES = Column("Zone", "zones", Form.NAMES,
                   "Where it applies: a zone, several set apart by semicolons, or all.",
                   required=True, refers="Zones")

ZONES = Sheet(
    "Zones",
    "The pieces of structure, each with one stress and one strength. If any fails, the structure fails.",
    (
        Column("Zone", "name", Form.NAME, "The zone's name.", required=True),
        Column("Count", "count", Form.NUMBER, "How many identical copies the aircraft has.", kind=PURE),
        Column("Limit stress", "limit_stress", Form.NUMBER,
               "The magnitude of the stress at limit load, in MPa unless you state a unit. A strain, force or "
               "force per length will do, if the whole zone uses that kind. Give this, Margin or FE stress."),
        Column("Margin", "margin", Form.NUMBER,
               "The static margin at ultimate load, in place of Limit stress, which is then "
               "Allowable / (1.5 (1 + Margin)).", kind=PURE),
        Column("Strength", "strength", Form.NUMBER_OR_NAME,
               "The undamaged strength, of the same kind as the stress: a number, a variable or a model.",
               required=True, refers="Variables"),
        Column("Allowable", "allowable", Form.NUMBER, "The undamaged design allowable.",
               default="the strength's B-basis if it is fitted to coupons or has a Sample size, else its 10% "
               "quantile"),
        Column("Load", "load", Form.NAME,
               "A curve of exceedances per flight hour against multiples of limit load, or a variable for "
               "the peak of one flight in multiples of limit load.",
               variable=PURE, curve=(PURE, RATE), default="2e-5 per FH at limit load, 1e-9 at ultimate"),
        Column("Environment", "environment", Form.NAME, "The zone's environment.",
               refers="Environments", default="no knockdown and no thermal stress"),
        Column("Repair strength", "repair_strength", Form.NUMBER,
               "The fraction of the undamaged strength that a repair restores.", kind=PURE),
        Column("Ageing", "ageing", Form.NAME,
               "The curve of the fraction of the strength that moisture and age leave, against time in service.",
               curve=(TIME, PURE), default="no ageing"),
        Column("FE stress", "fe_stress", Form.NAME,
               "The row of the sheet FE stresses that gives the limit stress.", refers="FE stresses"),
        Column("Zone for each", "zone_for_each", Form.CHOICE,
               "Makes a zone of each element or property of the FE stress, each with this row's Count, "
               "threats and inspections.", choices={"element": "element", "property": "property"},
               default="one zone, with the worst value"),
    ),
    model=Zone,
)

THREATS = Sheet(
    "Threats",
    "What damages each zone, how often and how badly. Give the damage in one of three ways: Energy with a "
    "Size curve, a Size variable, or a Detected size.",
    (
        _IN_ZONES,
        Column("Threat", "name", Form.NAME, "The threat's name.", required=True),
        Column("Rate", "rate", Form.NUMBER,
               "How often one copy of the zone is damaged, whether or not the damage is found.", kind=RATE),
        Column("Detected rate", "detected_rate", Form.NUMBER,
               "How often damage is found in one copy, as fleets record it. It replaces Rate, and needs a "
               "Detected size.", kind=RATE),
        Column("Initial count", "initial_count", Form.NUMBER,
               "The mean number of damages in one copy when it leaves the factory.", kind=PURE),
        Column("Energy", "energy", Form.NAME, "The variable for the energy of an impact.", variable=ENERGY),
        Column("Size", "size", Form.NAME,
               "With Energy, the curve of damage size against energy. Without, the variable for the size.",
               variable=LENGTH, curve=(ENERGY, LENGTH)),
        Column("Dent", "dent", Form.NAME, "The curve of dent depth against energy.",
               curve=(ENERGY, LENGTH), default="no dent"),
        Column("Detected size", "detected_size", Form.NAME,
               "The variable for the sizes that inspections found. It is corrected for what they missed.",
               variable=LENGTH),
        Column("Residual strength", "residual_strength", Form.NAME,
               "The curve of the fraction of the strength that is left, against damage size.",
               curve=(LENGTH, PURE), required=True),
        Column("Critical size", "critical_size", Form.NUMBER,
               "The size that the level of safety counts as a failure.",
               kind=LENGTH, default="the size at which the zone just carries limit load"),
        Column("BVID size", "bvid_size", Form.NUMBER,
               "The size of barely visible damage, with which the zone must carry ultimate load.", kind=LENGTH),
        Column("VID size", "vid_size", Form.NUMBER,
               "The size of visible damage, with which the zone must carry limit load. The test load factor "
               "is given for it.", kind=LENGTH),
        Column("Discrete source size", "discrete_source_size", Form.NUMBER,
               "The size of damage from a discrete source, such as a bird or a burst rotor. The threat's "
               "Residual strength gives its effect.", kind=LENGTH),
        Column("Discrete source load", "discrete_source_load", Form.NUMBER,
               "The multiple of limit load that the zone must carry with that damage.", kind=PURE),
        Column("Repair cost", "repair_cost", Form.NUMBER,
               "The cost of one repair, in the currency of the inspections' costs.", kind=PURE),
        Column("Relaxation", "relaxation", Form.NAME,
               "The curve of the fraction of the dent that is left, against the damage's age.",
               curve=(TIME, PURE), default="dents keep their depth"),
        Column("Growth", "growth", Form.NAME,
               "The curve of the factor on the size, from 1, against the damage's age.",
               curve=(TIME, PURE), default="no growth"),
        Column("Coincident load", "coincident_load", Form.NAME,
               "The variable for the peak load that comes with each damage, as with hail, in multiples of "
               "limit load.", variable=PURE, default="none"),
        Column("Observed count", "observed_count", Form.NUMBER,
               "The number of events that the rate was estimated from.", kind=PURE, default="the rate is exact"),
    ),
    model=Threat,
)

INSPECTIONS = Sheet(
    "Inspections",
    "The scheduled inspections of each zone.",
    (
        _IN_ZONES,
        Column("Inspection", "name", Form.NAME, "The inspection's name.", required=True),
        Column("Interval", "interval", Form.NUMBER, "The time between inspections.", kind=TIME, required=True),
        Column("Threshold", "threshold", Form.NUMBER, "When the first inspection takes place.",
               kind=TIME, default="after one interval"),
        Column("POD", "pod", Form.NAME,
               "The curve of the probability of detection against what the inspection senses.",
               curve=(LENGTH, PURE), required=True),
        Column("Senses", "senses", Form.CHOICE,
               "What the POD depends on: the depth of the dent, or the size of the damage.",
               choices={sense: sense for sense in SENSES}, required=True),
        Column("Cost", "cost", Form.NUMBER,
               "The cost of one inspection of one copy of the zone, in any one currency.", kind=PURE),
        Column("Downtime cost", "downtime_cost", Form.NUMBER,
               "The cost of the time on the ground for that inspection.", kind=PURE),
        Column("Allowed intervals", "allowed_intervals", Form.NUMBERS,
               "The operator's checks that a plan may choose among, such as 600; 3000; 6000.", kind=TIME),
        Column("Flown interval", "flown_interval", Form.NUMBER,
               "The interval at which the fleet was inspected while its Findings were gathered. Fill it in "
               "before you change Interval.", kind=TIME, default="Interval"),
        Column("Omission", "omission", Form.NUMBER,
               "The chance that an inspection that is due is not done.", kind=PURE),
    ),
    model=Inspection,
)

ENVIRONMENTS = Sheet(
    "Environments",
    "The temperature and moisture states in which a load may meet the structure, one state a row.",
    (
        Column("Environment", "environment", Form.NAME,
               "The environment's name, on each of its rows or only on the first.", required=True),
        Column("State", "name", Form.NAME, "The state's name, such as Hot wet.", required=True),
        Column("Fraction", "fraction", Form.NUMBER,
               "The share of the time in this state. An environment's fractions sum to 1.",
               kind=PURE, required=True),
        Column("Knockdown", "knockdown", Form.NUMBER_OR_NAME,
               "The factor on the strength in this state: a number, or a coupon fit and one of its conditions, "
               "as in Laminate: ETW.", kind=PURE),
        Column("Thermal stress", "thermal_stress", Form.NUMBER,
               "What is taken off the strength in this state, of the same kind as the zone's stress."),
    ),
    model=State,
    grouped=True,
)

SYSTEMS = Sheet(
    "Systems",
    "Zones that meet each load together. Their risk is shown beside the series assumption, on which the "
    "verdict stays.",
    (
        Column("System", "name", Form.NAME, "The system's name.", required=True),
        Column("Zones", "zones", Form.NAMES,
               "Its zones, with all their copies, set apart by semicolons; or all.",
               required=True, refers="Zones"),
        Column("Kind", "kind", Form.CHOICE,
               "Whether it fails when any zone does (same gust), or only when all do (load paths).",
               choices={kind: kind for kind in KINDS}, required=True),
        Column("Redistribution", "redistribution", Form.NUMBER,
               "For load paths, the factor by which each failure raises the others' load.", kind=PURE),
        Column("Found within", "found_within", Form.NUMBER,
               "For load paths, the longest that a failed one goes unnoticed.",
               kind=TIME, default="its zone's shortest interval"),
    ),
    model=System,
)
# fmt: on
