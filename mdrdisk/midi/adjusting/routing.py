"""Where each of a song's channels sounds, and what that place can play."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

ORGAN = ("upper", "lower", "pedals")  # among the places
RHYTHM_START, RHYTHM_STOP = b"\xfa", b"\xfc"  # as a cable carries them


class Limits(NamedTuple):
    """Those of one keyboard. Without any given, they are MIDI's own."""

    compass: range = range(128)
    velocities: range = range(1, 128)
    gap: float = 0  # seconds for which a key must be up, before it can be struck again


@dataclass(frozen=True)
class Routing:
    """With nothing given, it is a General MIDI synthesizer."""

    places: Mapping[int, str] = field(default_factory=dict)  # by channel, as an arranger names them
    keyboards: Mapping[str, Limits] = field(default_factory=dict)  # the places that have real keys
    unpitched: frozenset[int] = frozenset()  # channels that the song's own events do not give away
    on_cable: Callable[[bytes], bytes] = lambda message: b""  # as the song's dialect has it

    def is_on_keys(self, channel: int) -> bool:
        return self.places.get(channel) in self.keyboards

    def limits(self, channel: int) -> Limits:
        return self.keyboards.get(self.places.get(channel, ""), Limits())

    def channels_at(self, *places: str) -> set[int]:
        return {channel for channel, place in self.places.items() if place in places}
