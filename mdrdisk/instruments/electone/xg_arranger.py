"""Songs for an Electone with XG, whose keyboards are kept for its own performances."""

from dataclasses import replace
from typing import ClassVar

from mdrdisk.basics.errors import FormatError
from mdrdisk.contracts.arranger import Arranger
from mdrdisk.formats.piece import Piece
from mdrdisk.instruments.electone import backing, evt, markers
from mdrdisk.midi import gm, player_piano, smf, sysex
from mdrdisk.midi.adjusting.routing import ORGAN, Limits
from mdrdisk.midi.arranging.arrangement import Arrangement, Route
from mdrdisk.midi.events import Midi, Track, merge, notes_by_channel

COMPASS = range(36, 97)  # assumed
_KEYBOARDS = {
    evt.UPPER: "upper",
    evt.LOWER: "lower",
    evt.PEDAL: "pedals",
    evt.LEAD: "upper",
    evt.PERCUSSION: "drums",
}


class OrganArranger(Arranger):
    """What holds for every Electone. A STAGEA needs no more, since any channel sounds there."""

    tells_routes = True
    keyboards: ClassVar = dict.fromkeys(ORGAN, Limits(COMPASS))

    def recognises(self, song: Midi) -> bool:
        return markers.is_electone(song)

    def is_own(self, piece: Piece) -> bool:
        """A song that only XG plays is no performance, and a model without XG has it arranged."""
        is_silent = not self.model.has_synthesizer and markers.is_only_for_xg(piece.song)
        is_performance = markers.is_electone(piece.song) and not is_silent
        if is_performance and self.request.assigned:
            raise FormatError("performance-not-rearranged")
        return is_performance

    def places(self, song: Midi) -> dict[int, str]:
        if not markers.is_electone(song):
            return super().places(song)
        return _KEYBOARDS | dict.fromkeys(
            evt.BACKING if self.model.has_synthesizer else (), "synthesizer"
        )


class XgArranger(OrganArranger):
    def arrange(self, song: Midi) -> Arrangement:
        """Move an ordinary song's parts off the keyboards' channels, onto the XG ones.

        A song with more parts than those is left whole, since the organ plays it as a MIDI file.
        """
        if not _addresses_keyboards(song) or backing.has_too_many_parts(song):
            return super().arrange(song)
        counts = notes_by_channel(*song.tracks)
        events = sysex.made_whole(player_piano.unmuted(song)).merged().tracks[0]
        drums = gm.drum_channels(events)
        moves = backing.assign(events, drums)
        routes = [
            Route(n, "drums" if n in drums else "other", "synthesizer", moves[n], count, "why.xg")
            for n, count in sorted(counts.items())
        ]
        metas = Track(e for e in events if e[1][0] == 0xFF and e[1][1] != smf.CHANNEL_PREFIX)
        moved = Track(backing.moved(events, moves, drums))
        return Arrangement(replace(song, tracks=[merge([metas, moved])]), routes)


def _addresses_keyboards(song: Midi) -> bool:
    statuses = {message[0] for message in song.messages}
    return any(status < 0xF0 and status & 15 not in evt.BACKING for status in statuses)
