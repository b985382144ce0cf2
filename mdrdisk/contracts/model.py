"""What one model of an instrument can read and play, and how sure we are of each fact."""

from dataclasses import dataclass, replace
from typing import Generic, TypeVar

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


@dataclass(frozen=True)
class Fact(Generic[T_co]):
    value: T_co
    sure: str  # "documented", or "assumed" where nothing is published


def documented(value: T) -> Fact[T]:
    return Fact(value, "documented")


def assumed(value: T) -> Fact[T]:
    return Fact(value, "assumed")


@dataclass(frozen=True)
class Model:
    """A fact of None is not known, or does not apply."""

    name: str
    maker: str  # with the name of the series. People may type these words first
    family: str  # an owner has one model of each. It is the name of a kind of disk, if one fits
    kinds: Fact[tuple[str, ...]]  # of disk, the usual one first
    files: Fact[tuple[str, ...]]  # "smf0" and "smf1" for MIDI's types, and other formats' names
    sounds: Fact[tuple[str, ...]]  # of "keyboards", "piano", "XG", "GM" and "connected"
    sizes: Fact[tuple[str, ...]] | None = None  # the usual one first
    most_songs: Fact[int] | None = None
    most_tracks: Fact[int] | None = None
    interface: Fact[str] | None = None  # as FlashFloppy's FF.CFG names it
    jumper: Fact[str] | None = None  # that selects the emulator as the instrument's drive
    key_channels: Fact[int] | None = None  # how many move a piano's keys, from channel 1 on
    pedal: Fact[str] | None = None  # "on/off", where any value but 0 presses it fully
    reads_midi_alone: bool = False  # only from a disk that has no other file
    shuns_attributes: bool = False  # it may refuse a file that has any, even Archive
    aliases: tuple[str, ...] = ()
    parts: tuple[str, ...] = ()  # for --assign. Only a model that has some needs notes rearranged
    identity: bytes = b""  # how it names itself over a cable, if that is how it is played

    def presumably_like(self, name: str) -> "Model":
        """Return a model of which nothing is published, and which we take to be like this one."""
        facts = {key: assumed(f.value) for key, f in vars(self).items() if isinstance(f, Fact)}
        return replace(self, name=name, **facts)  # type: ignore[arg-type]

    @property
    def has_synthesizer(self) -> bool:
        """Whether any channel sounds, with the voice that the song asks for."""
        return not {"XG", "GM", "connected"}.isdisjoint(self.sounds.value)

    @property
    def reads_midi(self) -> bool:
        return "smf0" in self.files.value

    def needs_one_track(self, smf_type: int, tracks: int) -> bool:
        """Whether it reads a MIDI file like this one only after its tracks are merged."""
        has_too_many = self.most_tracks is not None and tracks > self.most_tracks.value
        is_readable = f"smf{smf_type or int(tracks > 1)}" in self.files.value
        return self.reads_midi and (has_too_many or not is_readable)
