"""What the user asked for, as one record."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.model import Model
from mdrdisk.midi.adjusting.adjustments import Adjustments

Kind = type[InstrumentDisk]


@dataclass(frozen=True)
class Request:
    """The kind of disk, the model and each option.

    `pipeline.options` reads a request from a caller's words. `pipeline.settling` then fills in the
    kind, the size and the model, once it is known where the songs are going.
    """

    kind: Kind | None = None
    size: str = ""
    model: Model | None = None
    owned: tuple[Model, ...] = ()  # the owner's, until it is settled whether one of them counts
    assigned: Mapping[str, frozenset[int]] = field(default_factory=dict)  # channels from 0, by part
    as_is: bool = False
    adjustments: Adjustments = field(default_factory=Adjustments)
    title: str | None = None
    album: str | None = None  # the disk's title
    title_from: str = "inside"  # or "name", for the name of each song's file
    smf0: bool = False
    midi: bool = False  # a MIDI file is stored as it is, where it would be converted
    gm: bool = False  # with a model, the result is what that model would sound
    tune: float | None = None  # this and the next two set up a piano that is played over a cable
    tone: str | None = None
    channel: int | None = None

    def channels(self, *parts: str) -> set[int]:
        """Return the channels that are assigned to any of these parts."""
        return {channel for part in parts for channel in self.assigned.get(part, ())}

    @property
    def sets_up_piano(self) -> bool:
        return self.tune is not None or bool(self.tone or self.channel)

    @property
    def disk_kind(self) -> Kind:
        """Only a request that was settled for a disk has this and the properties below."""
        assert self.kind
        return self.kind

    @property
    def instrument(self) -> str:
        return self.model.name if self.model else self.disk_kind.name

    @property
    def capacity(self) -> int:
        most = self.model and self.model.most_songs
        return min(self.disk_kind.capacity, most.value) if most else self.disk_kind.capacity

    @property
    def shuns_attributes(self) -> bool:
        return self.model is not None and self.model.shuns_attributes

    @property
    def interface(self) -> str:
        """As FlashFloppy names it. Empty if it is not known."""
        if self.model is None:
            return self.disk_kind.interface
        return self.model.interface.value if self.model.interface else ""

    @property
    def hfe_interface(self) -> str | None:
        """None leaves an HFE's header as a PC's drive would have it."""
        return self.interface if self.model else None
