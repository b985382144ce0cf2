"""Any song on the three keyboards and the percussion, for an Electone that has nothing else."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from operator import ne

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.contracts import arranger
from mdrdisk.contracts.model import Model
from mdrdisk.contracts.request import Request
from mdrdisk.formats.piece import Piece
from mdrdisk.instruments.electone import drums, evt, markers, pedals, swells
from mdrdisk.instruments.electone.xg_arranger import COMPASS, OrganArranger, XgArranger
from mdrdisk.midi import smf, titles
from mdrdisk.midi.arranging import bass, dying, folding, following, keyboard, melody, percussion
from mdrdisk.midi.arranging.arrangement import Arrangement, Route
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.arranging.following import FoundLine
from mdrdisk.midi.arranging.notes import Line, Notes, line_of
from mdrdisk.midi.arranging.parts import Part
from mdrdisk.midi.events import END, Event, Midi, Track, is_meta, merge, meta

_CHANNELS = {"upper": evt.UPPER, "lower": evt.LOWER, "pedals": evt.PEDAL, "drums": evt.PERCUSSION}
_PARTS = {"upper": "melody", "lower": "harmony", "pedals": "bass", "drums": "drums"}


class KeyboardsArranger(OrganArranger):
    def arrange(self, song: Midi) -> Arrangement:
        """Share the notes out among the keyboards, and fit each share to its keyboard."""
        request = self.request
        is_drums = dict.fromkeys(request.channels("upper", "lower", "pedals"), False)
        is_drums |= dict.fromkeys(request.channels("drums"), True)
        ensemble = Ensemble(song, is_drums, has_percussion=True)
        self.require_assigned(ensemble)
        found = _shared_out(ensemble, request)
        if not any(each.line for each in found.values()):
            raise FormatError("nothing-to-play", model=self.model.name)
        if close_call := found["upper"].close_call:
            report.note("melody-unsure", chosen=close_call[0] + 1, other=close_call[1] + 1)
        made = Arrangement(song, sorted(_routes(ensemble, found)))
        pitched = ensemble.notes_of(ensemble.pitched.values())
        if expression := swells.on_the_pedal(ensemble, pitched):
            report.note("swells-on-pedal")
        lines = _fitted(
            ensemble, {place: each.line for place, each in found.items()}, request, made
        )
        tracks = (_track(ensemble.notes, place, line) for place, line in lines.items() if line)
        control = [_named(evt.CONTROL, expression)] if expression else []
        made.song = Midi(song.division, [_conductor(ensemble), *control, *tracks])
        return made

    def leave(self, song: Midi, why: str) -> Arrangement:
        return super().leave(markers.as_electones(song), why)

    def heard(self, piece: Piece, song: Midi) -> Midi:
        def sounds(event: Event) -> bool:
            return event[1][0] >= 0xF0 or event[1][0] & 15 not in evt.BACKING

        return song.with_each_track(lambda track: filter(sounds, track))


def arranger_for(model: Model, request: Request) -> OrganArranger:
    return (KeyboardsArranger if model.parts else XgArranger)(model, request)


def _assigned(line: Line, channels: Iterable[int]) -> FoundLine:
    return FoundLine(line, dict.fromkeys(channels, "why.assigned"))


def _without(ensemble: Ensemble, parts: Iterable[Part], *taken: Line) -> Line:
    is_taken = ensemble.notes.marks(*taken)
    return line_of(note for note in ensemble.notes_of(parts) if not is_taken[note])


def _shared_out(ensemble: Ensemble, request: Request) -> dict[str, FoundLine]:
    """A channel that is assigned to two keyboards gives its top line or its bottom line to one."""
    notes, parts, beat = ensemble.notes, ensemble.pitched, ensemble.beat
    upper, lower, pedals = (request.channels(n) & set(parts) for n in ("upper", "lower", "pedals"))
    free = [part for channel, part in parts.items() if channel not in upper | lower | pedals]
    if "upper" in request.assigned:
        whole = ensemble.notes_of(parts[channel] for channel in upper - lower - pedals)
        tops = (melody.tune_of(ensemble, parts[channel]) for channel in upper & (lower | pedals))
        tune = _assigned(notes.union(whole, *tops), upper)
    else:
        tune = melody.find(ensemble, free)
    if "pedals" in request.assigned:
        line = _without(ensemble, (parts[n] for n in pedals), tune.line)
        bottom = _assigned(following.outline(notes, line, following.BOTTOM, beat), pedals)
    else:
        bottom = bass.find(ensemble, free, tune.line)
    rest = _without(ensemble, parts.values(), tune.line, bottom.line)
    others = dict.fromkeys(parts, "why.the-rest") | dict.fromkeys(lower, "why.assigned")
    return {
        "upper": tune,
        "lower": FoundLine(rest, others),
        "pedals": bottom,
        "drums": _hits(ensemble, request),
    }


def _hits(ensemble: Ensemble, request: Request) -> FoundLine:
    """Return the notes for which the organ has a drum. They get General MIDI's keys first."""
    reasons = dict.fromkeys(ensemble.drums, "why.drums")
    if "drums" in request.assigned:
        reasons = dict.fromkeys(request.channels("drums"), "why.assigned")
    for part in (ensemble.drums[n] for n in reasons.keys() - ensemble.marked_drums):
        general = percussion.general_keys(part, ensemble.beat)
        for note in part.line:
            ensemble.notes.keys[note] = general[ensemble.notes.keys[note]]
    line = ensemble.notes_of(ensemble.drums[channel] for channel in reasons)
    return FoundLine(line_of(n for n in line if ensemble.notes.keys[n] in drums.KEY_BY_GM), reasons)


def _routes(ensemble: Ensemble, found: dict[str, FoundLine]) -> Iterator[Route]:
    unplaced = {channel: len(part.line) for channel, part in ensemble.drums.items()}
    for place, (line, reasons, _) in found.items():
        for channel, count in Counter(map(ensemble.notes.channels.__getitem__, line)).items():
            yield Route(channel, _PARTS[place], place, _CHANNELS[place], count, reasons[channel])
            if place == "drums":
                unplaced[channel] -= count
    for channel, count in unplaced.items():
        if count:
            why = "why.no-such-drum" if channel in found["drums"].reasons else "why.not-assigned"
            yield Route(channel, "drums", "nowhere", None, count, why)
    yield from arranger.left_out_effects(ensemble)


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
        on_pedals, assigned = pedals.Pedals(notes, bass_line, beat), request.channels("lower")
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
        notes.channels[note] = _CHANNELS[place]
    return _named(_CHANNELS[place], *keyboard.releases_and_strikes(notes, line))


def _named(channel: int, *events: Sequence[Event]) -> Sequence[Event]:
    return merge([[(0, meta(smf.TRACK_NAME, evt.PARTS[channel]))], *events])


def _conductor(ensemble: Ensemble) -> Track:
    """No other controller, program change or SysEx is sent, lest it change the registration."""

    def stays(message: bytes) -> bool:
        is_filled_in = is_meta(message, smf.TRACK_NAME) and not titles.of(message[2:])
        return message[1] != smf.FOR_ONE_MAKER and not is_filled_in

    metas = (event for event in ensemble.metas if stays(event[1]))
    start, end = (0, markers.mark(evt.START)), (ensemble.song.length, END)
    return Track(chain([start], metas, [end]))
