"""Four lay-ups of a glass-fibre beam under a projectile, ranked by their probability of fibre failure.

It follows a published study of ballistic impact, which gives the beam, some of the ply's properties and the speed.
What the study omits, or gives implausibly, is assumed. The mesh shows the method only: on finer ones the order
holds, but every lay-up fails at its means.
"""

from spreadsheets.rows import ASSUMED, Row, model, table

PAPER = "Published study of ballistic impact"
DATA = (
    "Source says which data are a published study's and which are assumed. The mesh is too coarse for design."
)

SETTINGS = {"Title": "Ballistic impact: four lay-ups ranked", "Part": "S2 glass-epoxy beam, on a coarse mesh"}

LAYUPS = {
    "Symmetric cross-ply": "[0/90]6s",
    "Antisymmetric cross-ply": "[0/90]12",
    "Symmetric angle-ply": "[45/-45]6s",
    "Antisymmetric angle-ply": "[45/-45]12",
}

# fmt: off
_PUBLISHED: Row = {
    "Length": "254 mm", "Width": "25.4 mm", "Ply thickness": "0.2646 mm", "G23": "4.71 GPa",
    "Nu23": 0.36, "Yt": "44 MPa", "Yc": "285 MPa", "Friction": 0.3,
    **{name: name for name in ("E1", "E2", "G12", "Nu12", "Xt", "Xc", "Speed")},
}
_ASSUMED: Row = {
    "Criterion": "maximum stress", "Damage": "none",
    "Density": "2000 kg/m^3", "S12": "70 MPa", "S13": "70 MPa", "S23": "50 MPa",
    "Shear saturation": "120 MPa", "Projectile mass": "0.7 g", "Projectile diameter": "10 mm",
    "Nose radius": "5 mm", "Duration": "40e-6 s", "Element size": "5 mm", "Growth": 1.6,
}

ROWS = {
    "Variables": table(
        ("Variable", "Distribution", "Mean", "SD", "Unit", "Source"),
        ("E1", "normal", 44, 2.2, "GPa", PAPER),
        ("E2", "normal", 13, 0.65, "GPa", PAPER),
        ("G12", "normal", 3.15, 0.1575, "GPa", PAPER),
        ("Nu12", "normal", 0.19, 0.0095, None, ASSUMED),
        ("Xt", "normal", 988, 122, "MPa", PAPER),
        ("Xc", "normal", 800, 100, "MPa", ASSUMED),
        ("Speed", "normal", 120, 10, "m/s", PAPER),
    ),
    "Models": [
        row
        for name, layup in LAYUPS.items()
        for row in model(f"{name} reserve", "impact beam", _PUBLISHED, PAPER, {"Lay-up": layup} | _ASSUMED)
    ],
    "Limit states": table(
        ("Limit state", "Formula", "Method", "Sampling error", "Source"),
        *((name, f"[{name} reserve] - 1", "Gaussian process", 0.05, PAPER) for name in LAYUPS),
    ),
}
# fmt: on
