"""Any song on the three keyboards and the percussion, for an Electone that has nothing else."""

from collections.abc import Sequence
from itertools import chain
from operator import ne

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.contracts import arranger
from mdrdisk.contracts.model import Model
from mdrdisk.contracts.request import Request
from mdrdisk.formats.piece import Piece
from mdrdisk.instruments.electone import drums, evt, markers, pedals, sharing, swells
from mdrdisk.instruments.electone.xg_arranger import COMPASS, OrganArranger, XgArranger
from mdrdisk.midi import smf, titles
from mdrdisk.midi.arranging import dying, folding, keyboard
from mdrdisk.midi.arranging.arrangement import Arrangement
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.arranging.notes import Line, Notes
from mdrdisk.midi.events import END, Event, Midi, TempoMap, Track, is_meta, merge, meta


class KeyboardsArranger(OrganArranger):
    def arrange(self, song: Midi) -> Arrangement:
        """Share the notes out among the keyboards, and fit each share to its keyboard."""
        request = self.request
        is_drums = dict.fromkeys(request.channels("upper", "lower", "pedals"), False)
        is_drums |= dict.fromkeys(request.channels("drums"), True)
        ensemble = Ensemble(song, is_drums, has_percussion=True)
        self.require_assigned(ensemble)
        found = sharing.shared_out(ensemble, request)
        if not any(each.line for each in found.values()):
            raise FormatError("nothing-to-play", model=self.model.name)
        arranger.tell_of_guessed_drums(ensemble.guessed)
        if close_call := found["upper"].close_call:
            report.note("melody-unsure", chosen=close_call[0] + 1, other=close_call[1] + 1)
        made = Arrangement(song, sorted(sharing.routes(ensemble, found)))
        if expression := swells.on_the_pedal(ensemble):
            report.note("swells-on-pedal")
        shares = {place: each.line for place, each in found.items()}
        lines = _fitted(ensemble, shares, request, made)
        tracks = (_track(ensemble.notes, place, line) for place, line in lines.items() if line)
        control = [_named(evt.CONTROL, expression)] if expression else []
        end = max([song.length, *expression.ticks[-1:]])
        made.song = Midi(song.division, [_conductor(ensemble, end), *control, *tracks])
        return made

    def leave(self, song: Midi, why: str) -> Arrangement:
        return super().leave(markers.as_electones(song), why)

    def heard(self, piece: Piece, song: Midi) -> Midi:
        def sounds(event: Event) -> bool:
            return event[1][0] >= 0xF0 or event[1][0] & 15 not in evt.BACKING

        return song.with_each_track(lambda track: filter(sounds, track))


def arranger_for(model: Model, request: Request) -> OrganArranger:
    return (KeyboardsArranger if model.parts else XgArranger)(model, request)


def _fitted(
    ensemble: Ensemble, shares: dict[str, Line], request: Request, made: Arrangement
) -> dict[str, Line]:
    """Give the notes their keys and lengths on the organ, and return those that remain."""
    notes, beat = ensemble.notes, ensemble.beat
    upper, lower, bass_line = shares["upper"], shares["lower"], shares["pedals"]
    written = bytes(notes.keys)
    if "upper" in request.assigned:
        folding.each_part(ensemble, upper, COMPASS)
    else:
        folding.by_phrase(notes, upper, COMPASS, beat)
        keyboard.one_at_a_time(notes, upper, together=beat // 16)
    keyboard.one_at_a_time(notes, bass_line)
    if "pedals" in request.assigned:
        folding.by_phrase(notes, bass_line, COMPASS, beat)
        folding.each_part(ensemble, lower, COMPASS)
    else:
        on_pedals = pedals.Pedals(notes, bass_line, TempoMap(ensemble.song))
        assigned = request.channels("lower")
        lower = on_pedals.without_doubles(lower, assigned)
        on_pedals.fold()
        folding.each_part(ensemble, lower, COMPASS)
        on_pedals.go_below(lower, assigned)
    if notes.keys != written:
        folding.away_from_clashes(notes, written, COMPASS, upper, lower, bass_line)
    made.folded += sum(map(ne, written, notes.keys))
    for note in shares["drums"]:
        notes.keys[note] = drums.KEY_BY_GM[notes.keys[note]]
        notes.ends[note] = notes.releases[note]
    lines = {
        place: keyboard.share_keys(notes, line, together=0 if place == "pedals" else beat // 32)
        for place, line in (shares | {"lower": lower}).items()
    }
    dying.let_go(notes, [lines["upper"], lines["lower"]], lines["pedals"], 2 * ensemble.bar)
    made.doubled += sum(map(len, shares.values())) - sum(map(len, lines.values()))
    return lines


def _track(notes: Notes, place: str, line: Line) -> Sequence[Event]:
    for note in line:
        notes.channels[note] = sharing.CHANNELS[place]
    return _named(sharing.CHANNELS[place], *keyboard.releases_and_strikes(notes, line))


def _named(channel: int, *events: Sequence[Event]) -> Sequence[Event]:
    return merge([[(0, meta(smf.TRACK_NAME, evt.PARTS[channel]))], *events])


def _conductor(ensemble: Ensemble, end: int) -> Track:
    """No other controller, program change or SysEx is sent, lest it change the registration."""

    def stays(message: bytes) -> bool:
        is_filled_in = is_meta(message, smf.TRACK_NAME) and not titles.of(message[2:])
        return message[1] != smf.FOR_ONE_MAKER and not is_filled_in

    metas = (event for event in ensemble.metas if stays(event[1]))
    return Track(chain([(0, markers.mark(evt.START))], metas, [(end, END)]))
