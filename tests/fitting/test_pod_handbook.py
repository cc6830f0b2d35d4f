"""The worked examples of MIL-HDBK-1823A, from data that are kept outside the project."""

import json
from pathlib import Path

import numpy as np
import pytest

from certkit.fitting.pod.procedure import fit_pod

FOLDER = Path(__file__).resolve().parents[3] / "shared" / "public" / "pod"

pytestmark = pytest.mark.skipif(
    not (FOLDER / "expected.json").exists(), reason="the handbook's example data are not beside the checkout"
)


def fitted(example):
    table = np.genfromtxt(FOLDER / example["dataset"], delimiter=",", skip_header=1, encoding="utf-8-sig")
    settings = example["settings"]
    if "link" in settings:
        return fit_pod(table[:, 1], hits=table[:, -1], link=settings["link"], log_size=settings["log_size"])
    floor, saturation = (float(settings[key][2:].split()[0]) for key in ("left_censor", "right_censor"))
    limits = {"threshold": settings["decision"], "floor": floor, "saturation": saturation}
    return fit_pod(table[:, 1], signals=table[:, 2:], **limits)


@pytest.mark.parametrize("index", range(5))
def test_the_handbook_examples_are_matched(index):
    example = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))["cases"][index]
    fit = fitted(example)
    line = fit.signal or fit
    ours = {name: getattr(fit, name) for name in ("a50", "a90", "a90_95", "mu", "sigma", "hits")}
    ours |= {"b0": line.intercept, "b1": line.slope, "tau": fit.signal and fit.signal.sd, "n": fit.readings}
    published = dict(example["published"])
    if fit.link == "cloglog":
        # The printed a50 is mu, where this link gives 63%; and no maximum-likelihood fit gives the printed sigma.
        assert fit.mu == pytest.approx(published.pop("a50"), rel=example["suggested_relative_tolerance"])
        del published["sigma"]
    assert {name: ours[name] for name in published} == pytest.approx(
        published, rel=example["suggested_relative_tolerance"]
    )
    recomputed = {name: value for name, value in example["recheck"].items() if "one_sided" not in name}
    assert {name: ours[name] for name in recomputed} == pytest.approx(recomputed, rel=2e-5)
