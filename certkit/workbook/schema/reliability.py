"""The sheets of limit states."""

from certkit.case.limit_state import CHOICES, METHODS, Correlation, LimitState
from certkit.workbook.cells.kinds import PURE
from certkit.workbook.schema.column import Column, Form, Sheet

_CHOICES = {field: {choice: choice for choice in choices} for field, choices in CHOICES.items()}

# fmt: off
LIMIT_STATES = Sheet(
    "Limit states",
    "Any other way to fail, as a formula in variables and models. Several rows with one name and a Mode each make "
    "a system, whose options go on its first row.",
    (
        Column("Limit state", "name", Form.NAME, "The limit state's name.", required=True),
        Column("Formula", "function", Form.TEXT,
               "What is 0 or less at failure, such as [Skin strength] - Stress. Each variable or model is in "
               "its own unit.", required=True),
        Column("Method", "methods", Form.CHOICES,
               "The methods to run, set apart by semicolons. Automatic (auto) chooses for itself.",
               choices=METHODS, default="auto"),
        Column("Target", "target", Form.NUMBER,
               "The highest acceptable probability of failure. With one, the limit state counts toward the "
               "verdict.", kind=PURE),
        Column("Mode", "mode", Form.NAME, "The name of this row's failure mode, in a system."),
        Column("System", "system", Form.CHOICE, "In series any mode fails the system; in parallel all must.",
               choices=_CHOICES["system"]),
        Column("Load", "load", Form.NAME,
               "The variable against which to draw the probability or possibility of failure.",
               refers="Variables"),
        Column("Loads", "loads", Form.NUMBERS,
               "The points of that curve, such as 200; 250; 300, in the variable's unit unless you state "
               "another.", default="chosen by the program"),
        Column("Sobol indices", "sobol_indices", Form.FLAG,
               "Whether to work out each variable's share of the formula's variance.", default="no"),
        Column("Sampling", "sampling", Form.CHOICE, "How Monte Carlo places its points.",
               choices=_CHOICES["sampling"]),
        Column("Sampling error", "sampling_error", Form.NUMBER,
               "The relative standard error at which sampling stops.", kind=PURE),
        Column("Samples", "samples", Form.NUMBER,
               "An exact number of samples; for subset simulation, of each level.",
               kind=PURE, default="as many as the Sampling error needs"),
        Column("Most calls", "most_calls", Form.NUMBER,
               "The most evaluations that one method may make.", kind=PURE, default="the method's own limit"),
        Column("Expensive", "expensive", Form.FLAG,
               "Whether each evaluation is costly, so that auto should make few.", default="no"),
        Column("Gradient step", "gradient_step", Form.NUMBER, "The step of finite differences.",
               kind=PURE, default="chosen by the program"),
        Column("Surface spread", "surface_spread", Form.NUMBER,
               "How far out the response surface has its points.", kind=PURE),
        Column("Surface order", "surface_order", Form.NUMBER, "The response surface's order.", kind=PURE),
        Column("Surface rounds", "surface_rounds", Form.NUMBER,
               "The number of rounds in which the response surface is fitted.", kind=PURE),
    ),
    model=LimitState,
    grouped=True,
)

CORRELATIONS = Sheet(
    "Correlations",
    "Pairs of variables that move together in limit states and models. Other pairs are independent, as all "
    "are in zones.",
    (
        Column("Variable A", "a", Form.NAME, "One variable.", required=True, refers="Variables"),
        Column("Variable B", "b", Form.NAME, "The other variable.", required=True, refers="Variables"),
        Column("Correlation", "value", Form.NUMBER,
               "The Pearson correlation of the variables themselves.", kind=PURE, required=True),
    ),
    model=Correlation,
)
# fmt: on
