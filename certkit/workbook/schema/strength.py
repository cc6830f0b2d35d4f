"""The sheets that take a strength, a curve or a stress from models, tests and finite-element results."""

from certkit.workbook.cells.kinds import PURE
from certkit.workbook.schema.column import Column, Form, Sheet


def _choices(*names: str) -> dict[str, str]:
    return {name.casefold(): name for name in names}


# fmt: off
_DATA = Column("Data", "data", Form.NAME,
               "Where the table is: a sheet of this workbook, a file beside it (tests.csv), or a sheet of "
               "another workbook (tests.xlsx!Panel).", required=True, points=True)
_FILTER = Column("Filter", "filters", Form.TEXT,
                 "Keeps only some rows, as in: laminate = A & batch != 1; 2", default="every row")

MODELS = Sheet(
    "Models",
    "Strengths that follow from their inputs, one input a row. A model's name can be a zone's Strength, an "
    "input of another model, or a name in a limit state.",
    (
        Column("Model", "name", Form.NAME, "The model's name, on each of its rows or only on the first.",
               required=True),
        Column("Kind", "kind", Form.NAME, "What it is, such as laminate or lap joint, on its first row.",
               required=True, sparse=True),
        Column("Input", "input", Form.NAME,
               "One of the kind's inputs; or Unit, which sets the unit of the model's output.",
               required=True, sparse=True),
        Column("Value", "value", Form.NUMBER_OR_NAME,
               "A number with its unit, a variable, another model, a word or a lay-up. For a table, a sheet of "
               "this workbook or a file beside it.", required=True, sparse=True, points=True),
        Column("Unit", "unit", Form.UNIT, "The unit of this row's number.", default="the input's default unit"),
        _FILTER,
    ),
    grouped=True,
)

COUPON_FITS = Sheet(
    "Coupon fits",
    "Variables that are fitted to coupon strengths by the CMH-17 procedure, one a row. A zone with such a "
    "Strength and no Allowable takes the fit's B-basis.",
    (
        Column("Variable", "name", Form.NAME, "The name by which other sheets refer to it.", required=True),
        _DATA,
        Column("Value", "value", Form.NAME, "The heading of the column of strengths.", required=True),
        Column("Unit", "unit", Form.UNIT, "The unit of the strengths, where the table states none.",
               default="the table's, else the default unit of its use"),
        Column("Batch", "batch", Form.NAME, "The heading of the column of batches.", default="one batch"),
        Column("Condition", "condition", Form.NAME,
               "The heading of the column of conditions, such as RTD and ETW.",
               default="one condition"),
        Column("Reference", "reference", Form.NAME,
               "The condition that the variable is the strength in, and that knockdowns refer to.",
               default="the only one, or RTD or RTA"),
        _FILTER,
        Column("Method", "distribution", Form.CHOICE, "The method for each condition; auto follows the checks.",
               choices=_choices("auto", "normal", "weibull", "lognormal", "nonparametric", "ranks", "ANOVA"),
               default="auto"),
        Column("Pooling", "pooling", Form.CHOICE, "Whether conditions share one SD or one COV.",
               choices=_choices("auto", "none", "SD", "CV"), default="auto"),
        Column("Modified COV", "modified_cov", Form.FLAG, "Whether to raise a COV that is under 8%.",
               default="no"),
        Column("Overrides", "overrides", Form.NAMES,
               "Diagnostics to treat as passed, such as normal_fit; batch_equivalence: ETW."),
    ),
)

IMPACT_FITS = Sheet(
    "Impact fits",
    "Curves that are fitted to impact tests, one laminate a row. A threat takes them by naming the fit as its "
    "Size, Dent or Residual strength. Add the unit to a heading that lacks it: energy [ft-lbf].",
    (
        Column("Fit", "name", Form.NAME, "The name by which threats refer to it.", required=True),
        _DATA,
        _FILTER,
        Column("Energy", "energy", Form.NAME,
               "The heading of the column of energies. An energy of 0 marks an undamaged specimen.",
               required=True),
        Column("Size", "size", Form.NAME, "The heading of the column of damage sizes."),
        Column("Area", "area", Form.NAME,
               "The heading of the column of damage areas, which stand in where a size is missing."),
        Column("Dent", "dent", Form.NAME, "The heading of the column of dent depths."),
        Column("Strength", "strength", Form.NAME, "The heading of the column of strengths after impact."),
        Column("Undamaged strength", "undamaged_strength", Form.NUMBER_OR_NAME,
               "The mean strength with no damage, or the heading of a column of it.",
               default="the mean of the rows of energy 0"),
        Column("Exclude", "exclude", Form.NUMBERS,
               "Rows to leave out, by their numbers on the sheet or in the file, such as 7; 12.", kind=PURE),
        Column("Scatter", "scatter", Form.FLAG,
               "Whether single damages scatter about the curves as the tests do.", default="no"),
    ),
)

FE_STRESSES = Sheet(
    "FE stresses",
    "Stresses and strains at limit load from a solver's result file, one selection a row. A zone names one as "
    "its FE stress, and takes the magnitude of its worst value.",
    (
        Column("FE stress", "name", Form.NAME, "The name by which zones refer to it.", required=True),
        Column("File", "file", Form.NAME, "The result file, beside this workbook.", required=True),
        Column("Geometry", "geometry", Form.NAME, "The run's input deck, for its sets, properties and mesh."),
        Column("Quantity", "quantity", Form.NAME,
               "What to take, such as fibre strain, von Mises stress or xx shell force.", required=True),
        Column("Unit", "unit", Form.UNIT,
               "The unit of that quantity in the file, such as MPa, psi or strain. The file does not say.",
               required=True),
        Column("Sense", "sense", Form.CHOICE, "Which sign counts.",
               choices=_choices("magnitude", "tension", "compression"), default="magnitude"),
        Column("Skip unloaded", "skip_unloaded", Form.FLAG,
               "With a zone for each element or property, whether to leave out one that has no value of that "
               "sign. Otherwise that is an error.", default="no"),
        Column("Element set", "sets", Form.NAMES, "The sets to search, set apart by semicolons.",
               default="all of them"),
        Column("Property", "properties", Form.NAMES, "The properties or sections to search.",
               default="all of them"),
        Column("Elements", "elements", Form.NAMES, "The elements to search, such as 11; 12; 40.",
               default="all of them"),
        Column("Plies", "plies", Form.NAMES, "The plies to search, counted from 1.", default="all of them"),
        Column("Load case", "subcases", Form.NAMES, "The subcases to search, or last.", default="all of them"),
        Column("Ply angles", "angle", Form.NUMBERS,
               "Turns a laminate's strains into those of plies at these angles in degrees, such as 0; 45; -45."),
        Column("Axes", "axes", Form.CHOICE, "The axes of an Abaqus report or a CSV file that does not state them.",
               choices=_choices("ply", "laminate", "element", "global")),
        Column("Load factor", "load_factor", Form.NUMBER,
               "Limit load over the load of the run, if the run was linear.", kind=PURE, default="1"),
    ),
)
# fmt: on
