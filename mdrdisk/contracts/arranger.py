"""What an instrument's package does to make a song play on one of its models."""

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, ClassVar

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.contracts.model import Model
from mdrdisk.contracts.request import Request
from mdrdisk.formats.piece import Piece
from mdrdisk.midi import gm, player_piano
from mdrdisk.midi.adjusting.routing import Limits
from mdrdisk.midi.arranging.arrangement import Arrangement, Route
from mdrdisk.midi.events import Midi, notes_by_channel

if TYPE_CHECKING:
    from mdrdisk.display.console import View
    from mdrdisk.midi.arranging.ensemble import Ensemble


class Arranger:
    """Without a subclass, it serves a model on which every channel sounds."""

    tells_routes: ClassVar[bool] = False  # notes say where each part went, and what that cost
    keyboards: ClassVar[Mapping[str, Limits]] = {}  # those of its places that have real keys

    def __init__(self, model: Model, request: Request) -> None:
        self.model, self.request = model, request

    def check(self) -> None:
        """Refuse a tone or a tuning that the model does not have."""

    def is_own(self, piece: Piece) -> bool:
        """Return whether the song was made on or for such an instrument, and so is left alone."""
        return False

    def recognises(self, song: Midi) -> bool:
        """Return whether the events themselves say that they are for such an instrument's keys."""
        return False

    def arrange(self, song: Midi) -> Arrangement:
        """Rewrite a song that has General MIDI voices, so that the model plays it well."""
        audible = player_piano.unmuted(song)
        made = self.leave(audible, "why.plays-as-it-is")
        made.is_changed = audible is not song
        return made

    def places(self, song: Midi) -> dict[int, str]:
        """Return where each channel sounds, if it does."""
        return dict.fromkeys(range(16), "synthesizer")

    def leave(self, song: Midi, why: str) -> Arrangement:
        """Keep the song's notes, and say which of its channels the model will not play."""
        places, routes = self.places(song), []
        drums = gm.drum_channels_of(song)
        for channel, notes in sorted(notes_by_channel(*song.tracks).items()):
            place = places.get(channel, "nowhere")
            part = "drums" if channel in drums or place == "drums" else "other"
            if channel in places:
                routes.append(Route(channel, part, place, channel, notes, why))
            else:
                routes.append(Route(channel, part, place, None, notes, "why.not-played"))
        if silent := [route.channel + 1 for route in routes if route.place == "nowhere"]:
            report.note("silent-on-model", channels=silent, model=self.model.name)
        return Arrangement(song, routes, is_changed=False)

    def heard(self, piece: Piece, song: Midi) -> Midi | None:
        """Return what the model sounds of `song`, which is the piece as it was made ready.

        None means that the model makes no difference to the sound.
        """
        return song

    def view(self, piece: Piece, usual: "View", everything: bool) -> "View | None":
        """Return what `show --for` tells, unless that is the table of the song's parts."""
        return None

    def require_assigned(self, ensemble: "Ensemble") -> None:
        playing = sorted(ensemble.pitched | ensemble.drums)
        if empty := sorted(set().union(*self.request.assigned.values()).difference(playing)):
            raise FormatError(
                "assigned-channel-empty", channel=empty[0] + 1, playing=[n + 1 for n in playing]
            )


def left_out_effects(ensemble: "Ensemble") -> list[Route]:
    effects = ensemble.notes.effects.items()
    return [Route(n, "effects", "nowhere", None, count, "why.no-pitch") for n, count in effects]


def tell_of_guessed_drums(channels: Collection[int]) -> None:
    if channels:
        report.note("taken-for-drums", channels=sorted(channel + 1 for channel in channels))
