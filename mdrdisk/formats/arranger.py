"""What an instrument's package does to make a song play on one of its models."""

from importlib import import_module

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.formats.song_file import SongFile
from mdrdisk.midi import gm, player_piano
from mdrdisk.midi.arranging.arrangement import Arrangement, Route
from mdrdisk.midi.arranging.parts import Ensemble
from mdrdisk.midi.events import Midi, notes_by_channel
from mdrdisk.model.row import Model
from mdrdisk.model.target import Target


class Arranger:
    """As it stands, it serves a model on which every channel sounds."""

    def is_own(self, file: SongFile, song: Midi, target: Target) -> bool:
        """Whether the song was made on or for such an instrument, and is to be left alone."""
        return False

    def arrange(self, song: Midi, target: Target) -> Arrangement:
        """The song has General MIDI voices."""
        audible = player_piano.unmuted(song)
        made = self.leave(audible, target.model, "why.plays-as-it-is")
        made.is_changed = audible is not song
        return made

    def places(self, song: Midi, model: Model) -> dict[int, str]:
        """Where each channel sounds, if it does."""
        return dict.fromkeys(range(16), "synthesizer")

    def leave(self, song: Midi, model: Model, why: str) -> Arrangement:
        places, routes = self.places(song, model), []
        drums = gm.drum_channels_of(song)
        for channel, notes in sorted(notes_by_channel(*song.tracks).items()):
            place = places.get(channel, "nowhere")
            part = "drums" if channel in drums or place == "drums" else "other"
            new_channel = channel if channel in places else None
            routes.append(Route(channel, part, place, new_channel, notes, why))
        if silent := [route.channel + 1 for route in routes if route.place == "nowhere"]:
            report.note("silent-on-model", channels=silent, model=model.name)
        return Arrangement(song, routes, is_changed=False)

    def heard(self, song: Midi, model: Model) -> Midi:
        """Only what the model sounds of a song that is ready for it."""
        return song


ARRANGER = Arranger()


def of(model: Model) -> Arranger:
    arranger: Arranger = import_module(model.arranger_module or __name__).ARRANGER
    return arranger


def require_assigned(ensemble: Ensemble, target: Target) -> None:
    playing = sorted(ensemble.pitched | ensemble.drums)
    if empty := sorted(set().union(*target.assigned.values()).difference(playing)):
        raise FormatError(
            "assigned-channel-empty", channel=empty[0] + 1, playing=[n + 1 for n in playing]
        )


def left_out_effects(ensemble: Ensemble) -> list[Route]:
    effects = ensemble.notes.effects.items()
    return [Route(n, "effects", "nowhere", None, count, "why.no-pitch") for n, count in effects]
