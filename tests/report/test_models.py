"""Strength models in the report and its tables."""

import json
from dataclasses import replace

import numpy as np
import pytest

from certkit.report.numbers import number, percent, rounded_down
from certkit.report.sections.strength_models import details
from certkit.report.spreadsheet import workbook
from certkit.results.exhibits import ModelDefinition, ModelInput
from certkit.results.impact_beam import ImpactDetails
from certkit.results.models import Details, ExternalDetails
from certkit.results.series import Series
from certkit.results.solved import Figure, SolvedDetails, View
from certkit.strength.kinds import KINDS
from tests.report import evidence
from tests.report.reading import blank_document, pdf_of


def test_a_case_of_models_alone():
    results = evidence.models_alone()
    pdf, (plain, hole, bay, runs) = pdf_of(results), results.models.values()
    assert pdf.out_of_bounds() == set()
    assert 1 in pdf.pages_with("Probabilistic strength analysis")
    assert pdf.page_of("Summary") in pdf.pages_with(f"{evidence.NAME} laminate {number(plain.nominal)}")
    assert "limit state" not in pdf
    assert (
        "Xc Ply compressive strength along the fibres 1362.91 MPa Weibull: shape 20; scale 1400 Report 12"
        in pdf
    )
    assert "Lay-up Ply angles from the bottom up [0/±45/90]s" in pdf
    assert "Failure What fails the laminate first ply – Default" in pdf
    assert "the transverse shear strength is Yc / 2 (S23)" in pdf
    assert "the plate is infinitely wide (Width)" in pdf
    assert "Tsai-Wu" not in pdf
    assert f"Fibre compression {number(plain.nominal)}" in pdf
    assert f"Characteristic distance = {number(*hole.details.notch.calibration.fitted.values())} mm" in pdf
    assert f"The nominal strength is {number(bay.nominal, 4)} MPa. No statistics" in pdf
    assert f"root mean square {percent(runs.details.surrogate.error)}" in pdf


def test_a_variant_of_a_model_shows_only_what_differs():
    results = evidence.models_alone()
    first, *others = results._exhibits.models
    inputs = [replace(one, value=1234.0) if one.name == "Xt" else one for one in first.inputs]
    variant = replace(first, name="Variant", inputs=tuple(inputs))
    pdf = pdf_of(replace(results, _exhibits=replace(results._exhibits, models=(first, *others, variant))))
    assert f"Its inputs are those of {first.name}, except for these" in pdf
    assert "Inputs of Variant Input, and its meaning Value Unit Given as Xt Ply tensile" in pdf
    assert "along the fibres 1234 MPa Fixed The value of" in pdf


def test_the_sheets_of_models():
    results = evidence.models_alone()
    tables, plain = results.tables(), results.models[evidence.NAME]
    assert tables["Models"]["Nominal"].tolist() == [model.nominal for model in results.models.values()]
    assert tables["Models"]["Mean"].isna().tolist() == [False, False, True, False]
    shares = tables["Model sensitivities"].groupby(["Model", "By"])["Share of variance"].sum()
    np.testing.assert_allclose(shares, 1)
    inputs = tables["Model inputs"].set_index(["Model", "Input"])
    assert inputs.loc[("Hole", "Unnotched strength"), ["Form", "Value"]].tolist() == ["model", plain.nominal]
    figures = tables["Model details"].set_index(["Model", "Quantity"])["Value"]
    assert figures[("Bay", "Half-waves along x")] == 2
    assert tables["Model details"].query("Quantity == 'Buckling strength'")["Unit"].item() == "MPa"
    assert tables["Model ply failures"]["Unit"].tolist() == ["MPa"]
    assert workbook(tables).startswith(b"PK")


def test_models_as_a_strength_a_residual_curve_and_in_a_limit_state():
    results = evidence.from_models()
    pdf, lowest = pdf_of(results), results.models[evidence.NAME].quantiles[0]
    assert pdf.out_of_bounds() == set()
    assert f"{number(lowest.probability, 1)} {number(lowest.estimate)} {rounded_down(lowest.strength)}" in pdf
    assert f"distribution of the model {evidence.NAME}" in pdf
    assert "Here Notched is the strength of the model Hole" in pdf
    assert "Inputs of Hole" in pdf
    assert f"multiplied by {number(results.fits['Runs'].knockdown)}" in pdf
    assert "Cross-validation of Runs" in pdf
    curve = results.case.zones[0].threats[0].residual_strength
    assert tuple(results.tables()["Residual curves"]["Fraction of strength"]) == curve.y


def test_a_solved_model():
    results = evidence.models_alone()
    view = View("Deformed", "Stress [MPa]", np.array([[(0, 0), (9, 0), (9, 1)]]), np.array([5.0]))
    solved = SolvedDetails(
        736, {"G_I": Figure(0.25, "N/mm")}, (view,), Series(np.arange(3.0), np.arange(3.0))
    )
    external = ExternalDetails("bay.inp", "a" * 64, ("ccx", "{job}"), "b" * 64, "fibre stress", 12.5, "ksi")
    bay = replace(results.models["Bay"], details=Details(solved=solved, external=external))
    results = replace(results, models={"Bay": bay})
    pdf = pdf_of(results)
    for text in ("GI 0.2500 N/mm", "Deformed", "Load against displacement of Bay", "ccx {job}", "12.50 ksi"):
        assert text in pdf
    assert results.tables()["Model load curves"]["Load [N]"].tolist() == [0, 1, 2]


def impact(**changes):
    beam = ImpactDetails(
        48,
        {"Damaged plies": Figure(2, ""), "Delaminated area": Figure(31.0, "mm^2")},
        criterion="Hashin",
        times=np.array([0, 1e-5]),
        energies={"Strain": np.array([0.0, 5]), "Friction": np.zeros(2), "Total": np.full(2, 5.0)},
        index_history=np.array([0, 1.2]),
        angles=(45.0, -45.0),
        fibre_indices={"Hashin": np.array([1.2, 0.9996])},
        matrix_indices=np.array([3.0, 2.0]),
        fibre_areas=np.array([12.0, 0]),
        matrix_areas=np.array([80.0, 60]),
        delaminated_areas=np.array([31.0]),
    )
    results = evidence.models_alone()
    found = Details(solved=replace(beam, **changes))
    return replace(results, models={"Bay": replace(results.models["Bay"], details=found)})


def test_an_impact_beam():
    results = impact()
    pdf, tables = pdf_of(results), results.tables()
    for text in ("Energy against time in Bay", "1 45 1.20 3.00 12.0 80.0 31.0", "2 −45 0.9996", "plies 2 –"):
        assert text in pdf
    assert "Friction" not in pdf
    assert tables["Impact beam histories"]["Strain [J]"].tolist() == [0, 5]
    assert tables["Impact beam plies"]["Delaminated area above [mm^2]"].isna().tolist() == [False, True]
    stored = json.loads(json.dumps(results.to_dict()))["models"]["Bay"]["details"]["solved"]
    assert (stored["times"], stored["energies"]["Strain"]) == ([0, 1e-5], [0, 5])
    assert (stored["fibre_indices"], stored["delaminated_areas"]) == ({"Hashin": [1.2, 0.9996]}, [31])


def test_an_impact_without_damage_claims_no_delamination_and_names_the_criteria_that_fail():
    indices = {"maximum stress": np.array([0.8, 0.5]), "Hashin": np.array([1.2, 0.9])}
    results = impact(criterion="maximum stress", fibre_indices=indices)
    damage = ModelInput("Damage", "text", None, "none", "", False, "", None)
    given = ModelDefinition("Bay", "impact beam", "", (damage,), ())
    pdf = pdf_of(replace(results, _exhibits=replace(results._exhibits, models=(given,))))
    assert "fail by others (Hashin)" in pdf
    assert "nothing is known of delamination" in pdf
    assert "Delaminated" not in pdf


def test_a_calibration_is_drawn_in_the_unit_of_its_model():
    doc = blank_document()
    doc.section = "strength_models"
    details.write(doc, "Hole", evidence.models_alone().models["Hole"].details, " [ksi]")
    assert str(doc.body[-1].panels[0].y.label) == "Strength [ksi]"


@pytest.mark.parametrize(
    ("panel", "words"), [(0.9, "the panel buckles before"), (1.1, "the plies fail before")]
)
def test_a_panel_says_which_failure_comes_first(panel, words):
    doc, (plain, _, bay, _) = blank_document(), evidence.models_alone().models.values()
    doc.section = "strength_models"
    buckling = replace(bay.details.buckling, strength=panel * plain.nominal)
    details.write(doc, "Bay", replace(plain.details, buckling=buckling), "")
    assert words in str(doc.body[0].text)


@pytest.mark.parametrize("made", [evidence.from_data, evidence.models_alone, evidence.from_models])
def test_json_is_strict_and_holds_no_points(made):
    found = made().to_dict()
    assert json.loads(json.dumps(found, allow_nan=False)) == found
    assert all(len(json.dumps(one)) < 7000 for key in ("fits", "models") for one in found[key].values())


def test_every_kind_states_its_assumptions():
    doc = blank_document()
    assert [kind for kind in KINDS if not doc.knows(f"/strength_models.kinds.{kind.replace(' ', '_')}")] == []
