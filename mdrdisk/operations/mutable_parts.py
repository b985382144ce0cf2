"""The parts of a disk's songs that a face can offer to silence, or to play alone."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from mdrdisk.basics.errors import about
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import name_of
from mdrdisk.disks import opening
from mdrdisk.display.performance import Performance
from mdrdisk.formats.file_format import Role
from mdrdisk.lookup import model_names
from mdrdisk.midi.adjusting import muting
from mdrdisk.midi.adjusting.adjustments import PARTS, name_of_part
from mdrdisk.midi.adjusting.revision import Revision
from mdrdisk.midi.adjusting.routing import ORGAN
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import adjusting
from mdrdisk.sources import reading


class MutablePart(NamedTuple):
    part: str  # as `mute` takes it
    name: str
    others: tuple[str, ...] = ()  # the parts without which it is heard alone, if there are such


@dataclass(frozen=True)
class MutableParts(Result):
    parts: tuple[MutablePart, ...]


@operation
def parts_to_mute(image: str, numbers: list[int], model: str | None) -> MutableParts:
    """Return one song's channels, and the parts that lie within them.

    Several songs use their channels in different ways, so they have only parts with names.
    """
    disk = opening.for_reading(image)
    request = Request(type(disk.instrument), model=model_names.named(model) if model else None)
    named: set[str] = set()
    for number in numbers:
        song, entry = reading.pick(disk, str(number), Role.PERFORMANCE, loosely=False)
        with about(label := name_of(song) if song else entry.name):
            file = reading.on_disk(disk, song, entry, disk.read(entry), label)
            revision = adjusting.revision_of(file, request)
        named |= muting.PartFinder(revision).likely_parts
    if len(numbers) > 1:
        return MutableParts(tuple(MutablePart(p, name_of_part(p)) for p in PARTS if p in named))
    return MutableParts(tuple(_parts_of_one(revision, named)))


def _parts_of_one(revision: Revision, named: set[str]) -> Iterator[MutablePart]:
    routing, voices = revision.routing, Performance(revision.source, revision.drum_channels)
    places = {n: routing.places[n] for n in revision.channels if routing.is_on_keys(n)}
    places |= dict.fromkeys(revision.drum_channels, "drums")
    # A keyboard that is one channel goes by its own name, so that messages call it so.
    sole = {n: place for n, place in places.items() if [*places.values()].count(place) == 1}
    every = {sole[n] if sole.get(n) in ORGAN else str(n + 1): n for n in revision.channels}
    for part, channel in every.items():
        voice = (
            name_of_part(places[channel]) if channel in places else voices.instruments(channel)[0]
        )
        name = Message("thing.channel-and-voice", channel=channel + 1, voice=voice)
        yield MutablePart(part, name, tuple(other for other in every if other != part))
    off_keys = tuple(part for part, channel in every.items() if not routing.is_on_keys(channel))
    for hand, other in (("left", "right"), ("right", "left")):
        if hand in named:
            yield MutablePart(hand, name_of_part(hand), (other, *off_keys))
    yield from (
        MutablePart(line, name_of_part(line)) for line in ("melody", "bass") if line in named
    )
