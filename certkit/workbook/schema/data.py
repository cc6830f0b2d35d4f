"""The sheets of named data that the other sheets refer to."""

from certkit.probability.curves import TableCurve
from certkit.workbook.cells.kinds import LENGTH, PURE
from certkit.workbook.schema.column import Column, Form, Sheet
from certkit.workbook.schema.parameters import FAMILIES

# fmt: off
VARIABLES = Sheet(
    "Variables",
    "The random quantities: strengths, impact energies, damage sizes, flight peaks and those of limit "
    "states. Fill in only the parameters that the distribution takes.",
    (
        Column("Variable", "name", Form.NAME, "The name by which other sheets refer to it.", required=True),
        Column("Distribution", "family", Form.CHOICE,
               "Its family. Gumbel is that of the largest value. An interval claims no probabilities, so a "
               "zone or threat cannot use one.", choices={name: name for name in FAMILIES}, required=True),
        Column("Mean", "mean", Form.NUMBER,
               "The mean of the variable itself, never of its logarithm; the value of a constant."),
        Column("SD", "sd", Form.NUMBER, "The standard deviation of the variable itself. Give this or COV."),
        Column("COV", "cov", Form.NUMBER, "SD over Mean, as 0.06 or 6%.", kind=PURE),
        Column("Shape", "shape", Form.NUMBER, "The shape of a Weibull or gamma distribution.", kind=PURE),
        Column("Scale", "scale", Form.NUMBER, "The scale of a Weibull, gamma, Gumbel or exponential one."),
        Column("Mode", "mode", Form.NUMBER, "The most likely value of a triangular or Gumbel one."),
        Column("Lower", "lower", Form.NUMBER,
               "The lower end of a uniform, triangular or interval. It truncates the others, whose "
               "parameters are those before truncation."),
        Column("Upper", "upper", Form.NUMBER, "The upper end, or the upper truncation."),
        Column("Unit", "unit", Form.UNIT, "The unit of Mean, SD, Scale, Mode, Lower and Upper.",
               default="the default unit of its use"),
        Column("Sample size", "sample_size", Form.NUMBER,
               "The number of tests behind the parameters. The bound from finite data and a strength's "
               "B-basis follow from it.", kind=PURE),
    ),
)

CURVES = Sheet(
    "Curves",
    "Damage size, dent depth, residual strength, POD, load exceedance and changes with time. A curve is a "
    "formula on one row, a table with one point a row, a POD that is fitted to Trials, or the residual "
    "strength of a Model.",
    (
        Column("Curve", "name", Form.NAME,
               "The name by which other sheets refer to it, on each of its rows or only on the first.",
               required=True),
        Column("Formula", "formula", Form.TEXT,
               "Y in terms of x, in the curve's own units, such as 1 / (1 + (0.5 / x)^4). Type it as text, "
               "with no = in front."),
        Column("X", "x", Form.NUMBER, "A point's X. It rises from row to row."),
        Column("Y", "y", Form.NUMBER, "A point's Y. Straight lines join the points; for a load, in log Y."),
        Column("X unit", "x_unit", Form.UNIT, "The unit of X, on the curve's first row.",
               default="the default unit of its use"),
        Column("Y unit", "y_unit", Form.UNIT,
               "The unit of Y, on the curve's first row: % for a POD or residual strength in percent.",
               default="the default unit of its use"),
        Column("Scatter", "scatter", Form.NUMBER,
               "The COV of single damages about a curve of size, dent or residual strength.", kind=PURE),
        Column("Sample size", "sample_size", Form.NUMBER,
               "The number of tests, trials or recorded exceedances behind a formula or table.",
               kind=PURE, default="the curve is exact"),
        Column("Fit", "fit", Form.CHOICE,
               "Makes this a POD fitted to its rows on the sheet Trials, and says which curve of the fit to use.",
               choices={"best_estimate": "best estimate", "lower_bound": "95% lower bound"}),
        Column("Link", "link", Form.CHOICE, "The shape of a curve that is fitted to hits.",
               choices={link: link for link in ("logit", "probit", "cloglog")}, default="logit"),
        Column("Log size", "log_size", Form.FLAG, "Whether to fit against the logarithm of the size.",
               default="yes"),
        Column("Threshold", "threshold", Form.READING, "The signal above which a trial is a hit."),
        Column("Floor", "floor", Form.READING, "Signals at or below this are noise, and are censored."),
        Column("Saturation", "saturation", Form.READING, "Signals at or above this are censored."),
        Column("Log signal", "log_signal", Form.FLAG, "Whether to fit the logarithm of the signal.",
               default="no"),
        Column("Model", "model", Form.NAME,
               "Makes this the fraction of that model's strength that is left, against one of its inputs.",
               refers="Models"),
        Column("Size input", "size_input", Form.NAME, "The model's input that is the size of the damage.",
               default="the kind's own, if it has one"),
        Column("Sizes", "sizes", Form.NUMBERS, "The ends of the model's curve, such as 0; 80.",
               kind=LENGTH, default="those of the model's tests or runs"),
        Column("Intact strength", "intact", Form.NUMBER, "What the model's curve is a fraction of.",
               default="the model's strength at size 0"),
        Column("Share above", "exceeded", Form.NUMBER,
               "The share of the model's tests or runs that is to lie above its curve; 0.5 is the best fit.",
               kind=PURE, default="0.9"),
    ),
    model=TableCurve,
    grouped=True,
)
# fmt: on
