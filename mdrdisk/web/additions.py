"""What became of the songs that were dropped on one disk, and what is left to decide about them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.operations.adjust import AdjustmentOptions
from mdrdisk.operations.dropping import Dropped, Offered
from mdrdisk.web import answers, shapes
from mdrdisk.web.roster import Roster


class PartsChoice(NamedTuple):
    """How a song was arranged. Its parts are remembered while it is kept as it is."""

    assign: str = ""
    as_is: bool = False
    notes: tuple[Message, ...] = ()
    adjustments: tuple[AdjustmentOptions, ...] = ()  # that it has had since, in their order


@dataclass
class Provenance:
    """Where a song on the disk came from."""

    source: Offered
    model: str
    has_parts: bool
    title: str  # that it was given then
    title_from: str
    choice: PartsChoice
    choices: dict[str, PartsChoice] = field(default_factory=dict)  # by the digest of what each made


class Waiting(NamedTuple):
    """A song that was not added, and still can be."""

    source: Offered
    model: str
    title_from: str
    twin: str = ""  # the id of the song that it is, if it is on the disk already
    slot: int | None = None  # that it was dropped on


def _key(source: Offered) -> tuple[str, str]:
    return source.files[0].name, source.digest


def _name_of(source: Offered) -> str:
    return answers.said(source.files[0].title or source.label)


def notes_on(source: Offered, result: Dropped) -> tuple[Message, ...]:
    own = (note for note in result.coded_notes if note.file == source.label)
    return tuple(Message(note.code, **note.values) for note in own)


class Additions:
    """One drop after another adds to it, until the owner closes it."""

    def __init__(self) -> None:
        self.made: dict[str, Provenance] = {}  # by id
        self.left_over: dict[object, Waiting] = {}
        self._twins: dict[object, Waiting] = {}
        self._recent: list[str] = []
        self._unusable: dict[str, MdrError | Message] = {}  # by the file's name

    def take(self, result: Dropped, roster: Roster, slot: int | None) -> None:
        """Take in a drop. A song that has been added at last is no longer missing."""
        model, title_from = result.model or "", result.title_from
        for source, _ in (*result.placed, *result.twins):
            self.left_over.pop(same := _key(source), None)
            self._twins.pop(same, None)
            self._unusable.pop(answers.said(source.label), None)
        for source, song in () if result.is_joined else result.placed:
            choice = PartsChoice(notes=notes_on(source, result))
            made = Provenance(source, model, result.has_parts, song.title, title_from, choice)
            self.made[key := roster.id_at(song.number)] = made
            self._recent.append(key)
        for source, song in result.twins:
            twin = roster.id_at(song.number)
            self._twins[_key(source)] = Waiting(source, model, title_from, twin, slot)
        for source in result.left_over:
            self.left_over[_key(source)] = Waiting(source, model, title_from)
        self._unusable |= {answers.said(error.file): error for error in result.skipped}
        for note in filter(answers.is_passed_over, result.coded_notes):
            self._unusable[answers.said(note)] = note
        self.follow(roster)

    def choose(self, key: str, choice: PartsChoice, roster: Roster) -> None:
        self.made[key].choice = self.made[key].choices[roster.songs[key].digest] = choice

    def adjusted(self, old: str, new: str, how: AdjustmentOptions, roster: Roster) -> None:
        """Take in that a song was adjusted. `new` is its own id, or that of its copy."""
        if made := self.made.get(old):
            choice = made.choice._replace(adjustments=(*made.choice.adjustments, how))
            self.made[new] = made if new == old else replace(made, choices={})
            self.choose(new, choice, roster)

    def follow(self, roster: Roster) -> None:
        """Undo brings an arrangement back with its choices. A new title changes none of them."""
        for key, mark in roster.songs.items():
            if made := self.made.get(key):
                made.choice = made.choices.setdefault(mark.digest, made.choice)

    def made_from(self, roster: Roster) -> dict[int, str]:
        present = (key for key in roster.songs if key in self.made)
        return {roster.songs[key].number: self.made[key].source.digest for key in present}

    def twins_among(self, roster: Roster) -> list[Waiting]:
        """Return the songs that were left out, and whose like is still on the disk."""
        return [each for each in self._twins.values() if each.twin in roster.songs]

    def close(self) -> None:
        """The songs that did not fit stay, since they have a button of their own for that."""
        self._recent, self._unusable, self._twins = [], {}, {}

    def _lines(self, keys: Iterable[str]) -> Iterable[shapes.AddedSongJson]:
        for key in keys:
            made = self.made[key]
            assign, as_is, notes, _ = made.choice
            told = answers.in_words(notes)
            yield {
                "song": key,
                "notes": told["notes"],
                "grave": told["grave"],
                "model": made.model,
                "hasParts": made.has_parts,
                "isArranged": any(note.code == "arranged" for note in notes),
                "assign": assign,
                "asIs": as_is,
            }

    def shown(self, roster: Roster) -> shapes.AdditionsJson:
        twins = self.twins_among(roster)
        return {
            "songs": list(self._lines(key for key in self._recent if key in roster.songs)),
            "leftOver": [_name_of(each.source) for each in self.left_over.values()],
            "twins": [{"name": _name_of(each.source), "song": each.twin} for each in twins],
            "unusable": list(map(answers.in_one_line, self._unusable.values())),
        }
