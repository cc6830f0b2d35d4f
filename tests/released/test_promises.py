"""What was released keeps working. The workbooks here are as a release saved them, and are never rebuilt."""

import json

import pytest

from tests.released import surface

RELEASED = json.loads(surface.RECORD.read_text("utf-8"))


def test_no_argument_is_removed_moved_or_made_required():
    now = set(surface.signatures())
    assert set(RELEASED["signatures"]) <= now
    added = {one for one in now - set(RELEASED["signatures"]) if one.endswith("=)")}
    for one in added:
        name = one.partition("(")[0]
        assert (
            name not in RELEASED["signatures"] or name == "Results" or one.replace("=)", " optional)") in now
        )


def test_no_flag_is_removed():
    assert set(RELEASED["flags"]) <= set(surface.flags())


@pytest.mark.parametrize("workbook", surface.WORKBOOKS)
def test_a_released_workbook_gives_what_it_gave(workbook):
    then, now = RELEASED[workbook], surface.outcome(workbook)
    assert now["verdict"] == then["verdict"]
    for method, figure in then["figures"].items():
        # A simulation may draw other lives: four standard errors of the difference of two runs.
        assert now["figures"][method] == pytest.approx(figure, rel=0.06 if method == "tsagi" else 2e-3, abs=0)
    assert set(then["keys"]) <= set(now["keys"])
    assert set(then["tables"]) <= set(now["tables"])
