"""The blank workbook, the examples and the manual are up to date, and do what they say."""

import dataclasses
import io

import openpyxl
import pytest

import certkit
from certkit.validation.impact_beam import study
from certkit.workbook import examples
from certkit.workbook.blank import reference, template
from certkit.workbook.reader import read_case
from certkit.workbook.schema import CORRELATIONS, INSPECTIONS, LIMIT_STATES, SETTINGS, SHEETS, THREATS, ZONES
from spreadsheets import build
from tests.workbook.books import assert_findings, faults_of

STALE = "run python -m spreadsheets.build"


def contents(file):
    return {
        page.title: (
            [
                (
                    cell.coordinate,
                    cell.value,
                    cell.comment and cell.comment.text,
                    cell.number_format,
                    cell.fill.fgColor.rgb,
                )
                for row in page.iter_rows()
                for cell in row
            ],
            [(str(rule.sqref), rule.formula1) for rule in page.data_validations.dataValidation],
            {letter: (span.width, span.number_format) for letter, span in page.column_dimensions.items()},
            page.freeze_panes,
        )
        for page in openpyxl.load_workbook(file)
    }


@pytest.mark.parametrize("name", [None, *examples.names()])
def test_the_workbooks_are_those_of_their_scripts(name):
    build.workbook(name).save(fresh := io.BytesIO())
    assert contents(examples.path_of(name)) == contents(fresh), STALE


def test_the_files_beside_an_example_are_those_of_its_script():
    written = build.texts("tested-panel")
    assert {path: path.read_text("utf-8") for path in written} == written, STALE
    assert set(written) < set(examples.side_files("tested-panel"))


def test_the_manual_follows_the_schema():
    page = build.MANUAL.read_text("utf-8")
    assert page == reference.refreshed(page), STALE
    assert "| **Interval [FH]** |" in page


@pytest.mark.parametrize("sheet", [SETTINGS, ZONES, THREATS, INSPECTIONS, LIMIT_STATES, CORRELATIONS])
def test_every_field_of_the_model_has_a_column(sheet):
    fields = {item.name for item in dataclasses.fields(sheet.model) if not item.name.startswith("_")}
    other_sheets = {
        "zones",
        "threats",
        "inspections",
        "systems",
        "findings",
        "limit_states",
        "models",
        "variables",
        "correlations",
    }
    assert fields - {column.field for column in sheet.columns} <= {*other_sheets, "unit"}


def test_the_blank_says_what_to_fill_in():
    assert_findings(faults_of(examples.path_of()), {"Case!B8": "Life is blank", "Zones!A2": "its Strength"})


def test_the_blank_filled_in_is_read_without_a_warning(tmp_path):
    book = openpyxl.load_workbook(examples.path_of())
    book["Case"]["B8"] = 1000
    book["Zones"].append(["Skin", None, 100, None, 300])
    book.save(tmp_path / "case.xlsx")
    case = read_case(tmp_path / "case.xlsx")
    assert case == certkit.Case(life=1000, zones=[certkit.Zone("Skin", limit_stress=100, strength=300)])
    assert case._warnings == ()


def test_the_blank_teaches():
    book = openpyxl.load_workbook(examples.path_of())
    for sheet in SHEETS:
        assert book[sheet.name].freeze_panes
        assert all(cell.comment.text for cell in book[sheet.name][1])
    assert book["Zones"]["B1"].comment.text.endswith("Enter a whole number, 1 or more. If blank: 1.")
    assert '"dent,size"' in [rule.formula1 for rule in book["Inspections"].data_validations.dataValidation]


def test_a_script_cannot_lose_a_value():
    with pytest.raises(KeyError, match="Cuont"):
        template.build(rows={"Zones": [{"Cuont": 2}]})


def test_an_unknown_example():
    assert examples.path_of("Wing box") == examples.path_of("wing-box")
    with pytest.raises(certkit.InputError, match="simple-panel"):
        examples.path_of("../wing")


@pytest.mark.parametrize("name", ["simple-panel", "wing-box"])
def test_the_compliant_examples(name):
    results = certkit.analyse(dataclasses.replace(read_case(examples.path_of(name)), methods=["airbus"]))
    assert (results.verdict, results.warnings) == ("compliant", ())


def test_the_lap_joint_examples_modes_share_the_strap():
    independent, correlated = read_case(examples.path_of("lap-joint")).limit_states
    fracture, yielding = (set(names) for _, names in independent.parsed)
    assert (fracture & yielding, independent.expensive) == ({"Strap thickness", "Load"}, True)
    assert set(independent.uncertain) - set(correlated.uncertain) == {"Lap thickness", "Lap modulus"}


def test_the_pin_joint_example_is_the_papers_study():
    case = read_case(examples.path_of("pin-joint"))
    (state,), (model,) = case.limit_states, case.models
    assert (len(state.uncertain), list(state.methods)) == (15, ["response_surface"])
    assert (state.surface_spread, state.surface_order, state.target) == (1, 1, None)
    assert state.uncertain["Xc"].moments() == pytest.approx((1226, 122.6))
    assert model.source == "Zhang, Gu, Li and Xia 2016; assumed: Nu12, Nu13, Nu23, Strength"
    assert case._warnings == ()


def test_the_impact_beam_example_is_the_study_of_the_manual():
    pytest.importorskip("numba")
    case = read_case(examples.path_of("impact-beam"))
    assert [list(state.methods) for state in case.limit_states] == [["gaussian_process"]] * 4
    for model, layup in zip(case.models, study.LAYUPS.values(), strict=True):
        ours, theirs = model.reading, study.study_model("Beam", {"Lay-up": layup}).reading
        assert ours.fixed.keys() == theirs.fixed.keys()
        for name, value in theirs.fixed.items():
            assert ours.fixed[name] == pytest.approx(value), name
        assert ours.quantities.keys() == theirs.quantities.keys()
        for name, value in theirs.quantities.items():
            assert moments(ours.quantities[name]) == pytest.approx(moments(value), rel=1e-4, abs=0), name


def moments(value):
    return (value, 0) if isinstance(value, float) else value.moments()


def test_the_few_tests_example_is_compliant_on_its_bound():
    results = certkit.analyse(read_case(examples.path_of("few-tests")))
    assert (results.verdict, results.warnings) == ("compliant", ())
    assert 2 * results.confidence.value < results.confidence.bound < 1e-9
    assert {need.data for need in results.confidence.needs} == {"coupons", "fleet hours"}
    assert results.systems.risk_per_fh < results.systems.series_risk_per_fh


def test_the_tested_panels_risk_lies_within_its_tests():
    case = read_case(examples.path_of("tested-panel"))
    results = certkit.analyse(dataclasses.replace(case, methods=["airbus"], sensitivity=False))
    assert results.verdict == "compliant"
    assert results.methods.airbus.share_outside_tables < 0.01


def test_the_list_says_how_long_each_takes():
    slow = {name for name, line in examples.names().items() if not line.endswith("Takes seconds.")}
    assert slow == {"lap-joint", "pin-joint", "impact-beam"}
    assert all(examples.names()[name].endswith("minutes.") for name in slow)


def test_a_shorter_interval_mends_the_fuselage_panel(tmp_path):
    def verdict(path):
        return certkit.analyse(dataclasses.replace(read_case(path), methods=["airbus"])).verdict

    book = openpyxl.load_workbook(examples.path_of("fuselage-panel"))
    book["Inspections"]["C2"] = 750
    book.save(tmp_path / "mended.xlsx")
    assert verdict(examples.path_of("fuselage-panel")) == "not compliant"
    assert verdict(tmp_path / "mended.xlsx") == "compliant"


def test_the_wing_box_passes_its_discrete_source():
    results = certkit.analyse(
        dataclasses.replace(read_case(examples.path_of("wing-box")), methods=["airbus"])
    )
    assert sum(check.condition == "discrete source" for check in results.strength_checks) == 1
    assert results.verdict == "compliant"


def test_the_open_hole_example_gives_the_published_indices():
    case = read_case(examples.path_of("open-hole"))
    results = certkit.analyse(case)
    judged, *others = results.limit_states.values()
    # Chen et al. 2022, Table 7.
    published = [2.549, 2.171, 1.096, 0.842, 0.884, 0.653, 0.641, 0.442]
    assert [one.methods["interval"].index for one in others] == pytest.approx(published, abs=6e-4)
    assert (results.verdict, case._warnings, judged.probability_curve.loads[-1]) == ("compliant", (), 320)


def test_findings_turn_the_in_service_example_and_the_restoring_interval_turns_it_back(tmp_path):
    def analysed(path):
        return certkit.analyse(dataclasses.replace(read_case(path), methods=["airbus"]))

    service = analysed(examples.path_of("in-service")).service
    assert service.value_before < 1e-9 < service.value_after
    book = openpyxl.load_workbook(examples.path_of("in-service"))
    book["Inspections"]["C2"] = service.restoration.intervals_fh["Flap skin"]["Tap test"] / 200
    book.save(tmp_path / "mended.xlsx")
    mended = analysed(tmp_path / "mended.xlsx")
    assert mended.verdict == "compliant"
    assert mended.service.value_after == pytest.approx(service.restoration.value, rel=1e-9)
