"""From a model to its result, and to the distribution that a zone takes as its strength."""

import math
from dataclasses import replace

import numpy as np
from scipy.special import ndtr, ndtri

from certkit.arrays import Floats
from certkit.case.naming import warning
from certkit.faults import Finding, refuse
from certkit.probability.bounded import Constant, Interval
from certkit.probability.distribution import Distribution
from certkit.probability.tabulated import Tabulated
from certkit.reliability.problem import Problem, check_seed
from certkit.reliability.space import Space, normal_points
from certkit.results.models import ModelResult, Quantile
from certkit.results.series import Series
from certkit.strength.cautions import standing_warnings, straying, too_expensive
from certkit.strength.declaration import Values
from certkit.strength.few_runs import with_moments
from certkit.strength.model import Model
from certkit.strength.sensitivities import grouped, tail_effects, variance_effects
from certkit.strength.staircase import Staircase
from certkit.strength.tail import SCORES, Batch, sample_tail

SAMPLES = 20_000
TAIL = 1e-9
"""The probability at which the tail's sensitivities and warnings are taken."""

_PROBABILITIES = (1e-18, 1e-15, 1e-12, 1e-9, 1e-6, 1e-3, 0.01, 0.1, 0.5, 0.9, 0.99)
_ROUGH = 0.1


def analyse_model(model: Model, seed: int = 0, *, tail: bool = True) -> ModelResult:
    """The strength at the means and its statistics. Without the `tail`, they end at a probability of 0.001.

    An expensive model gets only a mean, an SD and sensitivities, from two runs for each variable.
    """
    return _analyse(model, seed, tail)[0]


def strength_distribution(model: Model, seed: int = 0) -> Distribution:
    """A table of the strength that errs low, or a constant where nothing is random."""
    refuse(
        variable.finding(
            "", f"an interval has no probabilities, so model {model.name!r} has none; use a distribution"
        )
        for variable in model.variables.values()
        if isinstance(variable, Interval)
    )
    if model.expensive and model.variables:
        refuse([model.finding("", too_expensive(model, "the far tail of its strength"))])
    result, table = _analyse(model, seed, True)
    labelled = table or Constant(result.nominal)
    return replace(
        labelled, name=model.name, unit=model.unit, source=model.source, _cells=model._cells, _fit=result
    )


def _analyse(model: Model, seed: int, tail: bool) -> tuple[ModelResult, Tabulated | None]:
    check_seed(seed)
    kind, standing = model.mechanics, tuple(dict.fromkeys(standing_warnings(model)))
    warnings = (*standing, *dict.fromkeys(straying(model, {})))
    details = model.description()[0]
    result = ModelResult(model.name, kind.NAME, model.unit, model.nominal, details, warnings, calls=1)
    if not model.variables:
        return replace(result, mean=model.nominal, sd=0.0, mean_error=0.0), None
    if any(isinstance(variable, Interval) for variable in model.variables.values()):
        remark = warning(model, "", "an input is an interval, so the model has a nominal strength only")
        return replace(result, warnings=(*warnings, remark)), None
    if model.expensive:
        return with_moments(model, result), None

    rng, problem = np.random.default_rng(int(seed)), Problem.of(model.limit_state(0.0))
    space, points = problem.space, normal_points(SAMPLES, problem.space.dimension, rng)
    plain = Batch(points, problem.model(points), np.ones(SAMPLES))
    staircase, table, effects = Staircase.of(plain.values, plain.weights), None, None
    samples = {"all samples": (_variables(space, points), plain.weights)}
    if tail:
        staircase, batch = sample_tail(problem.model, plain, _leads(model, space), rng)
        table, weak = (
            staircase.table(),
            batch.below(max(float(staircase.quantile(ndtri(TAIL))), batch.values.min())),
        )
        effects = tail_effects(space.scores(weak.points), weak.weights)
        samples["the tail below 1e-9"] = _variables(space, weak.points), weak.weights
        error = float(staircase.error(SCORES).max())
        result = replace(result, tail_error=error, zero_probability=staircase.probability(0.0))
    entries = [model.random.named[name] for name in space.names]
    variance, sd = variance_effects(space.scores(points), plain.values), float(plain.values.std(ddof=1))
    scores = np.linspace(-9 if tail else -3, 3, 121)
    return replace(
        result,
        warnings=(*standing, *dict.fromkeys(straying(model, samples)), *_tail_warnings(model, result)),
        calls=1 + problem.model.calls,
        method=f"{SAMPLES:,} random samples" + (", and importance sampling of the tail" if tail else ""),
        mean=float(plain.values.mean()),
        sd=sd,
        mean_error=sd / math.sqrt(SAMPLES),
        quantiles=tuple(_quantile(p, staircase, table) for p in _PROBABILITIES if tail or p >= 1e-3),
        cdf=Series(table.from_normal(scores) if table else staircase.quantile(scores), ndtr(scores)),
        by_input=grouped([entry.heading for entry in entries], variance, effects),
        by_scale=grouped([entry.scale for entry in entries], variance, effects),
    ), table


def _variables(space: Space, points: Floats) -> Values:
    return dict(zip(space.names, space.inputs(points), strict=True))


def _leads(model: Model, space: Space) -> Floats:
    """The direction in which each mode, of the model or of one inside it, weakens at the origin."""
    points, leads = 1e-3 * np.eye(space.dimension + 1, space.dimension, -1), []
    for one, values in model.family(_variables(space, points)):
        rows = one.modes(values)
        rows = np.broadcast_to(rows, (len(rows), len(points)))
        rows = rows[np.isfinite(rows).all(axis=1)]
        leads.append(rows[:, :1] - rows[:, 1:])
    return np.vstack(leads)


def _quantile(probability: float, staircase: Staircase, table: Tabulated | None) -> Quantile:
    score = ndtri(probability)
    estimate = float(staircase.quantile(score))
    leaning = min(float(table.from_normal(score)), estimate) if table else estimate
    return Quantile(probability, leaning, estimate, float(staircase.error(score)))


def _tail_warnings(model: Model, result: ModelResult) -> list[Finding]:
    remarks = []
    if (result.tail_error or 0) > _ROUGH:
        remarks.append(
            f"probabilities in the tail have a sampling error of up to {result.tail_error:.0%}; the distribution "
            "allows for it, but compare another seed"
        )
    if (result.zero_probability or 0) > 1e-15:
        remarks.append(
            f"the strength is 0 with a probability of {result.zero_probability:.2g}, which no inspection can "
            "lower; check that the far tails of the inputs are meant, above all those of normal variables"
        )
    return [warning(model, "", remark) for remark in remarks]
