"""Which of a song's notes go to which of the organ's keyboards."""

from collections import Counter
from collections.abc import Iterable, Iterator

from mdrdisk.contracts import arranger
from mdrdisk.contracts.request import Request
from mdrdisk.instruments.electone import drums, evt
from mdrdisk.midi.arranging import bass, following, melody, percussion
from mdrdisk.midi.arranging.arrangement import Route
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.arranging.following import FoundLine
from mdrdisk.midi.arranging.notes import Line, line_of
from mdrdisk.midi.arranging.parts import Part

CHANNELS = {"upper": evt.UPPER, "lower": evt.LOWER, "pedals": evt.PEDAL, "drums": evt.PERCUSSION}
_PARTS = {"upper": "melody", "lower": "harmony", "pedals": "bass", "drums": "drums"}


def _assigned(line: Line, channels: Iterable[int]) -> FoundLine:
    return FoundLine(line, dict.fromkeys(channels, "why.assigned"))


def _without(ensemble: Ensemble, parts: Iterable[Part], *taken: Line) -> Line:
    is_taken = ensemble.notes.marks(*taken)
    return line_of(note for note in ensemble.notes_of(parts) if not is_taken[note])


def shared_out(ensemble: Ensemble, request: Request) -> dict[str, FoundLine]:
    """A channel that is assigned to two keyboards gives its tune or its bottom line to one."""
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
    reasons |= dict.fromkeys(ensemble.guessed, "why.one-key")
    if "drums" in request.assigned:
        reasons = dict.fromkeys(request.channels("drums"), "why.assigned")
    for part in (ensemble.drums[n] for n in reasons.keys() - ensemble.marked_drums):
        general = percussion.general_keys(part, ensemble.beat)
        for note in part.line:
            ensemble.notes.keys[note] = general[ensemble.notes.keys[note]]
    line = ensemble.notes_of(ensemble.drums[channel] for channel in reasons)
    return FoundLine(line_of(n for n in line if ensemble.notes.keys[n] in drums.KEY_BY_GM), reasons)


def routes(ensemble: Ensemble, found: dict[str, FoundLine]) -> Iterator[Route]:
    unplaced = {channel: len(part.line) for channel, part in ensemble.drums.items()}
    for place, (line, reasons, _) in found.items():
        for channel, count in Counter(map(ensemble.notes.channels.__getitem__, line)).items():
            yield Route(channel, _PARTS[place], place, CHANNELS[place], count, reasons[channel])
            if place == "drums":
                unplaced[channel] -= count
    for channel, count in unplaced.items():
        if count:
            why = "why.no-such-drum" if channel in found["drums"].reasons else "why.not-assigned"
            yield Route(channel, "drums", "nowhere", None, count, why)
    yield from arranger.left_out_effects(ensemble)
