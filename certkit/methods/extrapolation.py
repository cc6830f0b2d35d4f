"""How much of a zone's risk rests on values from outside its tables."""

import numpy as np

from certkit.arrays import Floats
from certkit.case.responses import DENT, POD, RESIDUAL, SIZE
from certkit.methods.hazard import Hazard
from certkit.methods.zone_model import ZoneModel
from certkit.probability.curves import Curve, TableCurve
from certkit.probability.quadrature import roughly

ANY_TABLE = "any"
LOAD = "load"


def risk_outside_tables(model: ZoneModel, risk: Floats) -> dict[str, float]:
    """The part of each node's `risk` for which each kind of table, and any at all, was left."""
    damage = model.damage.damage
    left = {response.label: np.zeros(risk.size, bool) for response in (SIZE, DENT, RESIDUAL, POD)}
    for law, part in zip(model.laws, model.damage.parts, strict=True):
        threat = law.threat
        uses = [
            (SIZE, threat.size, damage.drawn),
            (DENT, threat.dent, damage.drawn),
            (RESIDUAL, threat.residual_strength, damage.size),
            *(
                (POD, i.pod, i.sensed(damage))
                for i in model.zone.inspections
                if threat.dent or i.senses == "size"
            ),
        ]
        for response, curve, x in uses:
            if isinstance(curve, Curve):
                left[response.label][part] |= response.outside(curve, x[part])
    by_load = _load_share(model, risk)
    found = {label: float(risk @ outside) for label, outside in left.items()}
    return {
        **found,
        LOAD: float(risk @ by_load),
        ANY_TABLE: float(risk @ np.max([by_load, *left.values()], axis=0)),
    }


def _load_share(model: ZoneModel, risk: Floats) -> Floats:
    """The share of each node's hazard that lies on the extensions of a load table."""
    if not isinstance(model.zone.load, TableCurve) or not risk.sum() > 0:
        return np.zeros(risk.size)
    residual, whole = model.damage.damage.residual, model.per_hour
    order = np.argsort(residual)
    # The share is wanted to about 1%, so it is found at 50 quantiles of the risk and interpolated.
    picks = np.searchsorted(np.cumsum(risk[order]) / risk.sum(), np.linspace(0.01, 0.99, 50))
    sample = np.unique(residual[order[picks]])
    beyond = Hazard(model.zone, model.load, lambda factor: whole.outcome(factor) * model.load.outside(factor))
    with roughly():
        part = beyond.exact(sample).value
    return np.interp(residual, sample, np.minimum(part / whole(sample).value, 1.0))
