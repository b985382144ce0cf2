"""A song as it was arranged, and what went where."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from mdrdisk.basics import report
from mdrdisk.basics.messages import Message
from mdrdisk.midi.events import Midi, notes_by_channel

_PLACES = {
    "upper": "place.upper",
    "lower": "place.lower",
    "pedals": "place.pedals",
    "drums": "place.drums",
    "keys": "place.keys",
    "left": "place.left",
    "right": "place.right",
    "synthesizer": "place.synthesizer",
    "nowhere": "place.nowhere",
}


class Route(NamedTuple):
    """Where some of one channel's notes went."""

    channel: int
    part: str  # what they are in the song: melody, bass, harmony, piano, drums, effects or other
    place: str
    new_channel: int | None
    notes: int
    why: str  # a message's code

    @property
    def place_in_words(self) -> Message:
        return Message(_PLACES[self.place])


@dataclass
class Arrangement:
    song: Midi
    routes: list[Route] = field(default_factory=list)
    is_changed: bool = True
    is_arranged: bool = False  # and not left alone, even if it turned out to need no change
    source: Midi | None = None  # what the routes start from, if it is not the file's own song
    folded: int = 0  # notes that moved by octaves
    doubled: int = 0  # notes that became one with another
    too_quick: int = 0  # notes that were dropped, because their key could not repeat so soon

    @property
    def dropped(self) -> int:
        return self.too_quick + sum(r.notes for r in self.routes if r.place == "nowhere")

    @property
    def sounding(self) -> int:
        """How many notes the model strikes. They are counted in the result."""
        heard = {route.new_channel for route in self.routes}
        counts = notes_by_channel(*self.song.tracks)
        return sum(count for channel, count in counts.items() if channel in heard)

    def tell_places(self, model: str) -> None:
        channels: dict[str, set[int]] = defaultdict(set)
        for route in self.routes:
            channels[route.place].add(route.channel + 1)
        places = [
            Message("place-of-channels", place=Message(code), channels=sorted(channels[place]))
            for place, code in _PLACES.items()
            if place in channels and place != "nowhere"
        ]
        if places:
            report.note("arranged", model=model, places=places)

    def tell_losses(self) -> None:
        left_out: dict[bool, int] = defaultdict(int)
        for route in (route for route in self.routes if route.place == "nowhere"):
            left_out[route.part in ("drums", "effects")] += route.notes
        counts = {
            "notes-moved": self.folded,
            "notes-doubled": self.doubled,
            "notes-too-quick": self.too_quick,
            "left-out-drums": left_out[True],
            "left-out-notes": left_out[False],
        }
        if said := [Message(code, notes=count) for code, count in counts.items() if count]:
            report.note("arranging-cost", changes=said)
