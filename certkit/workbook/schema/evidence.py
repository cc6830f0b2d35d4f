"""The sheets of what trials and the fleet have shown."""

from certkit.case.findings import ServiceFindings
from certkit.workbook.cells.kinds import LENGTH, PURE, TIME
from certkit.workbook.schema.column import Column, Form, Sheet

# fmt: off
TRIALS = Sheet(
    "Trials",
    "Detection trials, one reading a row, for the POD curves that have a Fit on the sheet Curves.",
    (
        Column("Curve", "name", Form.NAME,
               "The curve that is fitted to it, on each of its rows or only on the first.",
               required=True, refers="Curves"),
        Column("Size", "size", Form.NUMBER,
               "The size of the damage or the depth of the dent, in the curve's X unit unless you state "
               "another.", required=True),
        Column("Hit", "hit", Form.FLAG,
               "Whether it was found. Hit or miss, and 1 or 0, will do too. Give this or Signal."),
        Column("Signal", "signal", Form.READING, "What the instrument read, in any one unit."),
        Column("Target", "target", Form.NAME,
               "The name of the damage, where some were inspected more than once.",
               default="each row is a damage of its own"),
    ),
    grouped=True,
)

FINDINGS = Sheet(
    "Findings",
    "All that the fleet's scheduled inspections have found of a threat in a zone, one damage a row. Give "
    "Fleet hours, Aircraft and Ages once for the sheet, or once for each zone and threat.",
    (
        Column("Zone", "zone", Form.NAME, "The zone in which it was found.", required=True, refers="Zones"),
        Column("Threat", "threat", Form.NAME, "The threat that caused it.", required=True),
        Column("Size", "size", Form.NUMBER, "The size of the damage.",
               kind=LENGTH, default="nothing was found of this threat in this zone"),
        Column("Fleet hours", "fleet_hours", Form.NUMBER,
               "What all the aircraft together have flown since new.", kind=TIME, default="the sum of Ages"),
        Column("Aircraft", "aircraft", Form.NUMBER, "How many aircraft share those hours equally.",
               kind=PURE, default="the count of Ages, or else the fleet that gives the highest risk"),
        Column("Ages", "ages", Form.NUMBERS, "What each aircraft has flown, such as 9000; 14500; 21000.",
               kind=TIME),
        Column("Prior weight", "prior_weight", Form.NUMBER,
               "How many damages the threat as stated is worth, once for each zone and threat.", kind=PURE),
    ),
    model=ServiceFindings,
)
# fmt: on
