import numpy as np
import pytest

import certkit as ck
from certkit.report.numbers import number, rounded_up
from certkit.report.pod import pod_plot
from tests import cases
from tests.report.reading import Pdf, pdf_of


def hit_fit(targets=80, **options):
    sizes = np.geomspace(0.1, 3, targets)
    return ck.fit_pod(
        sizes, hits=np.random.default_rng(1).random(targets) < 1 / (1 + (0.5 / sizes) ** 3), **options
    )


def signal_fit():
    sizes = np.geomspace(0.1, 3, 30)
    signals = 400 * sizes * np.random.default_rng(2).lognormal(0, 0.35, sizes.size)
    return ck.fit_pod(sizes, signals=signals, threshold=200, floor=60, saturation=1000, log_signal=True)


@pytest.mark.parametrize("options", [{}, {"link": "cloglog"}, {"link": "probit", "log_size": False}])
def test_a_fit_of_hits_is_one_page(options):
    fit = hit_fit(**options)
    pdf = Pdf(pod_plot(fit, "Skin <upper> $x$", unit="in"))
    assert (len(pdf.pages), pdf.out_of_bounds()) == (1, set())
    assert f"{number(fit.a50)} {number(fit.a90)} {rounded_up(fit.a90_95)}" in pdf
    assert "Skin <upper> $x$" in pdf
    assert "Size [in]" in pdf


def test_a_fit_of_signals_shows_its_regression_and_warnings():
    fit = signal_fit()
    pdf = Pdf(pod_plot(fit, "Eddy current"))
    assert len(pdf.pages) == 1
    assert f"{number(fit.signal.slope, 5)} {number(fit.signal.sd, 5)} 200" in pdf
    assert "There are 30 targets" in pdf


@pytest.mark.parametrize(("curve", "words"), [("curve", "best estimate"), ("lower_curve", "95% lower bound")])
def test_the_report_says_which_curve_the_case_uses(curve, words):
    fit = hit_fit()
    pod = getattr(fit, curve)("Walk-round")
    zone = cases.zone(inspections=[cases.inspection(pod=pod)])
    results = ck.analyse(cases.case(zone, methods=["airbus"]))
    pdf = pdf_of(results)
    assert pdf.page_of("Probability of detection: Walk-round") in pdf.pages_with(f"The case uses the {words}")
    assert f"The {words} of a fit to 80 targets" in pdf
    assert "a90/95 [mm]" in pdf
    assert results.tables()["POD fits"]["a90/95"].item() == fit.a90_95
