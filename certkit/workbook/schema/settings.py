"""The sheet Case, and the settings that are its rows."""

from certkit.case.case import METHODS, Case
from certkit.workbook.cells.kinds import PURE, RATE, TIME, UTILISATION
from certkit.workbook.schema.column import Column, Form, Sheet

CASE = Sheet(
    "Case",
    "The title block, the life and the criteria, one setting a row.",
    (
        Column(
            "Setting", "setting", Form.NAME, "The setting's name, with its unit in brackets.", required=True
        ),
        Column("Value", "value", Form.TEXT, "Its value. Leave it blank to take the default.", required=True),
        Column("Unit", "unit", Form.UNIT, "The value's unit, where the setting's name has none."),
    ),
)

# fmt: off
SETTINGS = Sheet(
    "Case",
    CASE.note,
    (
        Column("Title", "title", Form.TEXT, "The report's title."),
        Column("Aircraft", "aircraft", Form.TEXT, "The aircraft type, for the title block."),
        Column("Part", "part", Form.TEXT, "The part's name or number, for the title block."),
        Column("Document", "document", Form.TEXT, "The report's document number."),
        Column("Revision", "revision", Form.TEXT, "The report's revision."),
        Column("Author", "author", Form.TEXT, "Who prepared the case."),
        Column("Life", "life", Form.NUMBER,
               "The design service life of the structure, which only its zones need.",
               kind=TIME, required=True),
        Column("Flight duration", "flight_duration", Form.NUMBER,
               "The length of an average flight. It converts flights (FC) to flight hours.", kind=TIME),
        Column("Utilisation", "utilisation", Form.NUMBER,
               "How much the aircraft flies. Needed only for times in months or years.", kind=UTILISATION),
        Column("Target risk", "target_risk", Form.NUMBER,
               "The highest acceptable probability of failure per flight hour, for the whole structure.",
               kind=RATE),
        Column("Compliance method", "compliance_method", Form.CHOICE,
               "The method that gives the verdict. The others are cross-checks.", choices=METHODS),
        Column("Methods", "methods", Form.CHOICES,
               "The cross-checks to run, set apart by semicolons; all runs those that the inputs allow.",
               choices=METHODS, default="all"),
        Column("Required level of safety", "required_level_of_safety", Form.NUMBER,
               "What the level of safety must reach in one inspection period, such as 0.999999.", kind=PURE),
        Column("Required impact reliability", "required_impact_reliability", Form.NUMBER,
               "The reliability that cumulative impact must reach at ultimate load, such as 0.9.", kind=PURE),
        Column("Reference period", "reference_period", Form.NUMBER,
               "The period of the level of safety, so that plans with different intervals compare.",
               kind=TIME, default="each zone's longest interval"),
        Column("Confidence", "confidence", Form.NUMBER_OR_NAME,
               "The level of the bound that is judged where inputs rest on finite data. Enter none to judge "
               "the best estimate.", kind=PURE),
        Column("Sensitivity", "sensitivity", Form.FLAG,
               "Whether to study each input, and other tails for each variable.",
               default="yes for a small case with no scatter or time effects"),
        Column("Sampling error", "sampling_error", Form.NUMBER,
               "The relative standard error at which the TsAGI simulation stops.", kind=PURE),
        Column("Seed", "seed", Form.NUMBER,
               "Starts the random numbers. The same seed gives the same results.", kind=PURE),
    ),
    model=Case,
)
# fmt: on
