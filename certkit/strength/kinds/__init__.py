"""The kinds of model, one a file. A new kind is a subclass of `Kind` that is listed here."""

from certkit.strength.declaration import Kind
from certkit.strength.kinds.after_impact import AfterImpact
from certkit.strength.kinds.buckling import Buckling
from certkit.strength.kinds.external import External
from certkit.strength.kinds.impact_beam.kind import ImpactBeam
from certkit.strength.kinds.ipacs import Ipacs
from certkit.strength.kinds.laminate import Laminate
from certkit.strength.kinds.lap_joint import LapJoint
from certkit.strength.kinds.open_hole import OpenHole
from certkit.strength.kinds.pin_joint import PinJoint
from certkit.strength.kinds.runs import Runs

_ALL: tuple[type[Kind], ...] = (
    Laminate,
    Buckling,
    Ipacs,
    OpenHole,
    AfterImpact,
    Runs,
    LapJoint,
    PinJoint,
    External,
    ImpactBeam,
)

KINDS = {kind.NAME: kind for kind in _ALL}
