"""A run of the checks, and what it shows."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from certkit import __version__
from certkit.results.plain import plain
from certkit.validation.check import Check, Outcome
from certkit.validation.groups import GROUPS, Group
from certkit.validation.installation import Installation, installation


@dataclass(frozen=True)
class Dossier:
    """Every comparison that was made or skipped, in the order of the groups."""

    checks: tuple[Check, ...]
    installation: Installation = field(default_factory=installation)

    @property
    def groups(self) -> Mapping[str, Group]:
        """The groups that were run."""
        return {check.group: GROUPS[check.group] for check in self.checks}

    @property
    def left_out(self) -> int:
        """How many groups were not asked for."""
        return len(GROUPS) - len(self.groups)

    @property
    def failed(self) -> tuple[Check, ...]:
        """The checks that are off. The installation is not to be used if there are any."""
        return tuple(check for check in self.checks if check.outcome == "failed")

    def of(self, group: str) -> tuple[Check, ...]:
        """The checks of one group."""
        return tuple(check for check in self.checks if check.group == group)

    def counts(self, group: str | None = None) -> Counter[Outcome]:
        """How many checks had each outcome, in one group or in all."""
        return Counter(check.outcome for check in (self.checks if group is None else self.of(group)))

    def against_tests(self, group: str) -> str:
        """Whether the capability agrees with physical tests: "agrees", "differs" or "not compared"."""
        made = [one for one in self.of(group) if one.evidence == "agreement with tests" and not one.skipped]
        return "not compared" if not made else "agrees" if all(one.passed for one in made) else "differs"

    def as_json(self) -> dict[str, Any]:
        """Plain values for strict JSON, in which a number that is not finite is null."""
        listed = [plain(check) | {"outcome": check.outcome} for check in self.checks]
        return {
            "version": __version__,
            "installation": self.installation._asdict(),
            "counts": dict(self.counts()),
            "checks": [one for one in listed if one["outcome"] != "stated limit"],
            "stated_limits": [one for one in listed if one["outcome"] == "stated limit"],
            "groups": {
                name: {**group._asdict(), "against_tests": self.against_tests(name)}
                for name, group in self.groups.items()
            },
        }
