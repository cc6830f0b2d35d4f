"""Which blocks of a dat file are static results, and of which subcase. The file names times, but not steps."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

TITLE = re.compile(r" ([a-z][a-z ]*?) (\(.*\) ?)?for set (\S+) and time +(\S+)")
_MODE = re.compile(r"E I G E N V A L U E +N U M B E R +(\d+)|F O R +F R E Q U E N C Y")


class Heading(NamedTuple):
    """What a block holds, for which set, and when."""

    title: str
    region: str
    time: float


@dataclass
class _Stretch:
    """The headings from one announcement to the next: of a `mode`, or (None) of a frequency response."""

    mode: int | None
    headings: list[Heading] = field(default_factory=list)


def static_headings(lines: Iterable[str]) -> Iterator[Heading | None]:
    """The heading of each block in turn; None for a block of a mode or of a frequency response."""
    stretches = [_Stretch(None)]
    for line in lines:
        if "for set" in line and (title := TITLE.match(line)):
            stretches[-1].headings.append(Heading(title[1], title[3].upper(), float(title[4])))
        elif " E " in line and (mode := _MODE.search(line)):
            stretches.append(_Stretch(int(mode[1]) if mode[1] else None))
    yield from stretches[0].headings
    for before, stretch, after in zip(
        stretches, stretches[1:], [*stretches[2:], _Stretch(None)], strict=False
    ):
        count = _modal_blocks(stretch, before, after)
        yield from [*[None] * count, *stretch.headings[count:]]


def _modal_blocks(stretch: _Stretch, before: _Stretch, after: _Stretch) -> int:
    """A frequency step takes no time, so the static step that follows is printed at the time of its modes."""
    timely = list(takewhile(lambda one: one.time == stretch.headings[0].time, stretch.headings))
    if stretch.mode is None or after.mode == stretch.mode + 1:
        return len(timely)
    if before.mode == stretch.mode - 1:
        return min(len(timely), len(before.headings))
    return next((index for index, one in enumerate(timely) if one in timely[:index]), len(timely))
