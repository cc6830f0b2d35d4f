"""The random variables of a model and of the models inside it, each counted once."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from certkit.case.bound_models import add_correlations
from certkit.case.limit_state import Correlation
from certkit.strength.declaration import Scatter, plain_name


@dataclass
class Variables:
    """`links` names the variable behind each input. `inner` renames the variables of each inner model.

    `stepped` says that the strength moves in jumps with some of them.
    """

    named: dict[str, Scatter] = field(default_factory=dict)
    links: dict[str, str] = field(default_factory=dict)
    inner: dict[str, dict[str, str]] = field(default_factory=dict)
    correlations: list[Correlation] = field(default_factory=list)
    stepped: bool = False

    def add(self, wanted: str, entry: Scatter) -> str:
        """The name of `entry`'s variable: the one that it has already, else `wanted` made unique.

        It is the object that counts. Two variables with equal parameters are still independent.
        """
        for name, known in self.named.items():
            if known.variable is entry.variable:
                return name
        name, number = wanted, 1
        while name in self.named:
            number += 1
            name = f"{wanted} ({number})"
        self.named[name] = entry._replace(heading=entry.heading or name)
        return name

    def adopt(self, link: str, owner: str, other: "Variables") -> None:
        """Take in the variables and correlations of the model called `owner`, which is the input `link`."""
        names = self.inner[link] = {}
        self.stepped |= other.stepped
        for name, entry in other.named.items():
            own = entry.variable.name or name.startswith(f"{owner}: ")
            heading = "" if entry.heading == name else f"{owner}: {entry.heading}"
            names[name] = self.add(name if own else f"{owner}: {name}", entry._replace(heading=heading))
        add_correlations(self.correlations, other.correlations, names)

    def correlate(self, pairs: Iterable[Correlation]) -> None:
        """Add `pairs`, which name variables, or inputs that are variables."""
        spellings = {plain_name(link): name for link, name in self.links.items()}
        spellings |= {plain_name(name): name for name in self.named}
        pairs = list(pairs)
        ends = {end for pair in pairs for end in (pair.a, pair.b)} - set(self.named)
        add_correlations(self.correlations, pairs, {end: spellings.get(plain_name(end), end) for end in ends})
