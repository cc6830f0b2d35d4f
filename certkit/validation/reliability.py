"""Each reliability method, on a limit state whose answer is known."""

import math
from collections.abc import Iterator
from functools import partial
from typing import Any

from scipy import special, stats

import certkit as ck
from certkit.validation.check import EXACT, QUADRATURE, Check, relative
from certkit.validation.panel import integral
from certkit.validation.papers import CHEN, STROUD

_GROUP = "reliability"
_check = partial(relative, _GROUP)
_ERROR, _FINE = 0.02, 0.005
"""The default standard error of a sampler, and a lower one that is asked for where that is quick."""
_SCORES = {"u": ck.Normal(0, 1), "v": ck.Normal(0, 1)}


def checks() -> Iterator[Check]:
    """Probabilities, then possibility and intervals."""
    for part in (_lognormals, _normals, _ends):
        yield from part()
    beam = {"L": ck.Triangular(39.8, 40, 40.2), "I": ck.Triangular(0.64583, 0.66667, 0.6875)}
    cuts = {cut.alpha: cut for cut in _run("possibility", "100 * L^3 / (3e7 * I)", beam).cuts}
    yield Check(
        _GROUP,
        "Possibility: least deflection at α = 0",
        0.30567,
        f"{STROUD}, Table A1",
        cuts[0].lower,
        1e-5,
        "in",
    )
    yield Check(
        _GROUP,
        "Possibility: greatest deflection at α = 0.5",
        0.32752,
        "The same table",
        cuts[0.5].upper,
        1e-5,
        "in",
    )
    for name, strength, stress, index in (
        ("no hole", (512.64, 557.16), 285, 2.549),
        ("5 mm hole", (297.16, 301.47), 320, 0.842),
    ):
        found = _run("interval", "R - S", {"R": ck.Interval(*strength), "S": ck.Interval(35.6, stress)})
        yield Check(
            _GROUP,
            f"Interval index: {name}, stress up to {stress} MPa",
            index,
            f"{CHEN}, Table 7",
            found.index,
            1e-3,
        )


def _lognormals() -> Iterator[Check]:
    pair = {"R": ck.Lognormal(10, 1), "S": ck.Lognormal(5, 1)}
    r, s = math.log(1.01), math.log(1.04)
    gap, source = math.log(2) + (s - r) / 2, "Closed form for two lognormals"
    exact = special.ndtr(-gap / math.sqrt(r + s))
    for method, name, error in (
        ("auto", "Automatic choice", _ERROR),
        ("importance_sampling", "Importance sampling", _FINE),
        ("subset", "Subset simulation", _ERROR),
        ("gaussian_process", "Gaussian process", _ERROR),
    ):
        yield _check(
            name, exact, source, _run(method, "R - S", pair, sampling_error=error).probability, 3 * error
        )
    common = special.ndtr((math.log(1.5) - gap) / math.sqrt(r + s))
    for sampling, name in (("random", "random"), ("latin hypercube", "Latin hypercube"), ("sobol", "Sobol")):
        found = _run("monte_carlo", "R - 1.5 * S", pair, sampling=sampling, sampling_error=_FINE)
        yield _check(f"Monte Carlo, {name} samples", common, source, found.probability, 3 * _FINE)
    yield _check("FORM", exact, source, _run("form", "R - S", pair).probability, QUADRATURE)
    found = _run("form", "R - S", pair, correlations=[ck.Correlation("R", "S", 0.5)])
    exact = special.ndtr(-gap / math.sqrt(r + s - 2 * math.log1p(0.5 * 0.1 * 0.2)))
    yield _check("FORM, with a correlation of 0.5", exact, source, found.probability, QUADRATURE)


def _normals() -> Iterator[Check]:
    parabola = "5 - u + 0.1 * v^2"
    exact = special.ndtr(-5) / math.sqrt(1 + 0.2 * stats.norm.pdf(5) / special.ndtr(-5))
    yield _check(
        "SORM on a parabola",
        exact,
        "Hohenbichler's formula with the exact curvature",
        _run("sorm", parabola, _SCORES).probability,
        QUADRATURE,
    )
    exact = integral(lambda v: stats.norm.pdf(v) * special.ndtr(-5 - 0.1 * v**2), -9, 0, 9)
    yield _check(
        "Automatic choice on that parabola",
        exact,
        "Quadrature by scipy",
        _run("auto", parabola, _SCORES).probability,
        3 * _ERROR,
    )
    found = _run("response_surface", "R - 2 * S", {"R": ck.Normal(20, 2), "S": ck.Normal(5, 1)})
    yield _check(
        "Response surface on a plane",
        special.ndtr(-10 / math.sqrt(8)),
        "Closed form for two normals",
        found.probability,
        QUADRATURE,
    )
    found, beta = _run("form", "R - 2 * S", {"R": ck.Normal(20, 3), "S": ck.Normal(5, 2)}), 10 / 5
    source = "Closed form for two normals"
    yield _check("Importance factor on a plane", (3 / 5) ** 2, source, found.importance["R"], QUADRATURE)
    exact = -3 / 5 * stats.norm.pdf(beta) / special.ndtr(-beta)
    yield _check("Sensitivity to a mean", exact, source, found.sensitivities["R"].mean, QUADRATURE)
    first, second = special.ndtr([-3, -3.2])
    for system, exact in (("series", first + second - first * second), ("parallel", first * second)):
        found = _run("auto", {"A": "3 - u", "B": "3.2 - v"}, _SCORES, system=system)
        source = "Closed form for independent modes"
        yield _check(f"Automatic choice on a {system} system", exact, source, found.probability, 3 * _ERROR)
    yield _check(
        "Upper bound when none of 1,000 samples fails",
        1 - 0.025 ** (1 / 1000),
        "The binomial law",
        _run("monte_carlo", "9 - u", {"u": _SCORES["u"]}, samples=1000).interval[1],
        EXACT,
    )
    state = ck.LimitState("Margin", "9 + u + u * v", _SCORES, methods=["form"], sobol_indices=True)
    shares: Any = ck.analyse_limit_state(state).sobol
    source = "The shares of the variance of u + u v, to a hundredth"
    yield Check(_GROUP, "First-order Sobol index of u", 0.5, source, shares.first_order["u"], 0.01)
    yield Check(_GROUP, "Total Sobol index of v", 0.5, source, shares.total["v"], 0.01)


def _ends() -> Iterator[Check]:
    triangles = {"R": ck.Triangular(8, 10, 12), "S": ck.Triangular(6, 7, 9)}
    found = _run("possibility", "R - S", triangles)
    source = "Where the sides of two triangles cross"
    yield _check("Possibility of failure", 1 - 3 / (2 + 2), source, found.possibility, QUADRATURE)
    found = _run("interval", "R - S", {"R": ck.Interval(8, 12), "S": ck.Interval(7, 9)})
    source = "The geometry of a line across a rectangle"
    yield _check("Ellipsoid index", 2 / math.hypot(2, 1), source, found.ellipsoid_index, QUADRATURE)
    yield _check("Volume ratio", 1 - 0.5 / (4 * 2), source, found.volume_ratio, QUADRATURE)


def _run(method: Any, formula: Any, variables: Any, **options: Any) -> Any:
    state = ck.LimitState("Margin", formula, variables, methods=[method], **options)
    return ck.analyse_limit_state(state, seed=0).methods[method]
