"""The model that a song is being made for, with the user's say in how."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import UsageError
from mdrdisk.model.row import Model

Assigned = Mapping[str, frozenset[int]]
"""Channels, from 0, by the name of a part."""

Assign = str | Iterable[str] | Mapping[str, str | int | Iterable[int]] | None
"""As a caller gives it: 'upper=1', several such, or {'upper': [1]}."""

_OTHER_NAMES = {"pedal": "pedals", "drum": "drums", "percussion": "drums", "key": "keys"}


@dataclass(frozen=True)
class Target:
    model: Model
    assigned: Assigned = field(default_factory=dict)
    as_is: bool = False

    def __post_init__(self) -> None:
        name, parts = self.model.name, self.model.parts
        if self.assigned and not parts:
            raise UsageError("model-has-no-parts", model=name)
        if unknown := [part for part in self.assigned if part not in parts]:
            raise UsageError("expected-part", parts=parts, model=name, typed=unknown[0])

    def channels(self, *parts: str) -> set[int]:
        """Those that are assigned to any of these parts."""
        return {channel for part in parts for channel in self.assigned.get(part, ())}


def read_assigned(assign: Assign) -> Assigned:
    assigned: dict[str, frozenset[int]] = {}
    for typed in _as_words(assign):
        found = re.fullmatch(r"(\w+)\s*[=:]\s*(.+)", typed)
        spans = found and ([] if found[2].lower() == "none" else user_input.ranges(found[2]))
        if not found or spans is None or any(s.start < 1 or s.stop > 17 for s in spans):
            raise UsageError("expected-part-and-channels", typed=typed)
        part = _OTHER_NAMES.get(found[1].lower(), found[1].lower())
        channels = frozenset(number - 1 for span in spans for number in span)
        assigned[part] = assigned.get(part, frozenset()) | channels
    return assigned


def _as_words(assign: Assign) -> list[str]:
    if isinstance(assign, Mapping):
        return [f"{part}={_listed(channels)}" for part, channels in assign.items()]
    several = [assign] if isinstance(assign, str) else assign or ()
    between = r"[\s,;]+(?=[A-Za-z]+\s*[=:])"
    return [word for each in several for word in re.split(between, user_input.plain(each))]


def _listed(channels: str | int | Iterable[int]) -> str:
    if isinstance(channels, str | int):
        return user_input.plain(str(channels))
    return ",".join(map(str, channels)) or "none"
