"""Any song for a player piano, with or without a tone generator."""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, groupby, starmap, zip_longest
from operator import eq, itemgetter
from typing import ClassVar

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.contracts import arranger
from mdrdisk.contracts.arranger import Arranger
from mdrdisk.contracts.model import Model
from mdrdisk.formats.piece import Piece
from mdrdisk.instruments.disklavier import eseq, half_pedal, pianodir
from mdrdisk.instruments.disklavier.keys import (
    BOTH_HANDS,
    COMPASS,
    GAP,
    LEFT,
    RIGHT,
    SOLO,
    VELOCITIES,
    Keys,
)
from mdrdisk.midi import channels, gm, player_piano
from mdrdisk.midi.adjusting.routing import Limits
from mdrdisk.midi.arranging import keyboard
from mdrdisk.midi.arranging.arrangement import Arrangement, Route
from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.events import END, Event, Midi, Track, is_note_off, merge
from mdrdisk.midi.player_piano import DEPTH, Hands, is_pedal


class PlayerPianoArranger(Arranger):
    tells_routes = True
    keyboards: ClassVar = {"keys": Limits(COMPASS, VELOCITIES, GAP)}

    def recognises(self, song: Midi) -> bool:
        return player_piano.named_hands(chain(*song.asides)) is not None

    def is_own(self, piece: Piece) -> bool:
        if self.request.assigned or not _is_disklavier(self.model):
            return False
        is_from_its_disk = piece.file.kind == pianodir.KIND and self.model.has_synthesizer
        variant = eseq.variant_of(piece.file.data)
        return variant in (eseq.FIL, eseq.Q11) or (is_from_its_disk and not variant)

    def arrange(self, song: Midi) -> Arrangement:
        """Put the piano's parts on the keys, and the others on a tone generator if there is one."""
        model, request = self.model, self.request
        on_keys = request.channels("keys", "left", "right")
        with report.collecting():  # the keys never minded the volume
            audible = song if model.has_synthesizer else player_piano.unmuted(song)
        ensemble = Ensemble(audible, dict.fromkeys(on_keys, False))
        self.require_assigned(ensemble)
        keys, made = Keys(ensemble, model, request), Arrangement(song)
        others = _others(ensemble, keys, model, made)
        releases, strikes = keys.play(made)
        if not strikes and not model.has_synthesizer:
            raise FormatError("nothing-to-play", model=model.name)
        if not strikes and not request.assigned:
            report.note("keys-stay-still")
        end = max(song.length, releases[-1][0] if releases else 0)
        rest: Sequence[Event] = ()
        if model.has_synthesizer:
            leads, on_keys = _leads(ensemble, keys), set(keys.reasons)
            rest = Track(_making_way(ensemble, others, leads, on_keys))
        heading = [(0, _hands(ensemble, keys, made).event)] if _is_disklavier(model) else []
        heading += (e for e in ensemble.metas if player_piano.named_hands([e]) is None)
        pedalling = _pedalling(ensemble, keys, model, end)
        events = merge([releases, heading, rest, pedalling, strikes, [(end, END)]])
        if strays := _stray_depths(ensemble, keys):
            events = Track(event for event in events if event[1][:2] not in strays)
        made.routes.sort()
        made.is_changed = audible is not song or not _are_alike(events, ensemble)
        made.song = replace(song, tracks=[events]) if made.is_changed else song
        return made

    def places(self, song: Midi) -> dict[int, str]:
        keys = _key_channels(song, self.model)
        others = super().places(song) if self.model.has_synthesizer else {}
        return others | dict.fromkeys(keys, "keys")

    def leave(self, song: Midi, why: str) -> Arrangement:
        """An E-SEQ song that becomes MIDI gains a part event, or it would pass for foreign."""
        made = super().leave(song, why)
        if why == "why.own-song" and not player_piano.named_hands(song.events()):
            played = {route.channel for route in made.routes if route.place == "keys"}
            made.song = song.starting_with((BOTH_HANDS if RIGHT in played else SOLO).event)
        return made

    def heard(self, piece: Piece, song: Midi) -> Midi:
        keys, events = _key_channels(song, self.model), song.merged().tracks[0]
        piano = min(keys, default=LEFT)

        def sounded() -> Iterator[Event]:
            for tick, message in events:
                is_keys = message[0] < 0xF0 and message[0] & 15 in keys
                if is_keys and (message[0] < 0xA0 or is_pedal(message, message[0] & 15)):
                    yield tick, gm.on_channel(message, piano)
                elif message[0] == 0xFF or (self.model.has_synthesizer and not is_keys):
                    yield tick, message

        return replace(song, tracks=[Track(sounded())])


def _is_disklavier(model: Model) -> bool:
    return "Disklavier" in model.maker


def _key_channels(song: Midi, model: Model) -> set[int]:
    if not model.has_synthesizer:
        return set(range(model.key_channels.value if model.key_channels else 1))
    events = song.events()
    named = player_piano.named_hands(events)
    return named.channels if named else player_piano.piano_channels(events) | {LEFT}


def _hands(ensemble: Ensemble, keys: Keys, made: Arrangement) -> Hands:
    """Return the hands that the part event is to name: the song's own, if that is still true."""
    own = player_piano.named_hands(ensemble.controls)
    if own is None or not keys.hands.channels <= own.channels <= BOTH_HANDS.channels:
        return keys.hands
    has_left = any(r.channel in own.channels and r.new_channel != r.channel for r in made.routes)
    has_guest = any(r.place == "synthesizer" and r.new_channel in own.channels for r in made.routes)
    return keys.hands if has_left or has_guest else own


def _others(ensemble: Ensemble, keys: Keys, model: Model, made: Arrangement) -> dict[int, int]:
    """The new channels of the parts that are not on the keys. It adds their routes to `made`."""
    counts = {n: len(part.line) for n, part in (ensemble.pitched | ensemble.drums).items()}
    effects = arranger.left_out_effects(ensemble)
    if not model.has_synthesizer:
        arranger.tell_of_guessed_drums(ensemble.guessed)
        made.routes += effects
        for channel in counts.keys() - keys.reasons.keys():
            is_drums = channel in ensemble.drums
            part, why = ("drums", "why.no-drums") if is_drums else ("other", "why.not-assigned")
            why = "why.one-key" if channel in ensemble.guessed else why
            made.routes.append(Route(channel, part, "nowhere", None, counts[channel], why))
        return {}
    for route in effects:
        counts[route.channel] = counts.get(route.channel, 0) + route.notes
    moves = _new_channels(ensemble, counts.keys() - keys.reasons.keys())
    if moves.get(LEFT) == LEFT:  # there is no other channel for it, and the keys play this one
        del moves[LEFT]
        keys.reasons |= {LEFT: "why.no-channel-left"} if LEFT in ensemble.pitched else {}
    guessed = ensemble.guessed & ensemble.kits
    arranger.tell_of_guessed_drums(guessed)
    for old, new in moves.items():
        part = "drums" if old in ensemble.kits else "other"
        why = "why.one-key" if old in guessed else "why.no-piano" if old == new else "why.makes-way"
        made.routes.append(Route(old, part, "synthesizer", new, counts[old], why))
    made.routes += (route for route in effects if route.channel not in moves)
    return moves


def _leads(ensemble: Ensemble, keys: Keys) -> dict[int, int]:
    """For each of the keys' channels, the one piano part whose volume and effects it gets."""
    parts = (ensemble.pitched[channel] for channel in keys.reasons)
    pianos = [p.channel for p in parts if p.program in gm.PIANOS]
    leads = {keys.channel_of(n): n for n in reversed(pianos) if n not in ensemble.marked_drums}
    return {old: new for new, old in leads.items()}


def _pedalling(ensemble: Ensemble, keys: Keys, model: Model, end: int) -> Sequence[Event]:
    own = Track(keyboard.pedals_as_one(ensemble.controls, keys.with_own_pedals, end))
    if model.has_synthesizer or not _is_disklavier(model):
        return own
    has_notes = DEPTH in ensemble.pitched | ensemble.drums
    depths = Track(e for e in ensemble.controls if is_pedal(e[1], DEPTH))
    both = own if has_notes else merge([own, depths])
    return half_pedal.split(Midi(ensemble.beat, [both]), [LEFT]).events() if model.pedal else both


def _stray_depths(ensemble: Ensemble, keys: Keys) -> set[bytes]:
    """Return the pedals on an empty channel 3 that the keys do not share, as their first two bytes.

    They were not the piano's, and would pass for its own once it is on channel 1.
    """
    if DEPTH in ensemble.notes.channels or not keys.reasons:
        return set()
    pressed = player_piano.pedals_pressed(ensemble.song)
    own = {pedal for channel, pedal in pressed if channel in keys.with_own_pedals}
    return {bytes((0xB0 | n, pedal)) for n, pedal in pressed if n == DEPTH and pedal not in own}


def _are_alike(events: Sequence[Event], ensemble: Ensemble) -> bool:
    """Whether the song needed no change, apart from the ways in which a file can say the same."""

    def essence(some: Iterable[Event]) -> Iterator[tuple[int, list[bytes]]]:
        plain = (
            (tick, bytes((0x80 | m[0] & 15, m[1])) if is_note_off(m) else m)
            for tick, m in some
            if m != END
        )
        for tick, together in groupby(plain, itemgetter(0)):
            yield tick, sorted(message for _, message in together)

    metas = sum(message[0] == 0xFF for _, message in ensemble.controls)
    expected = len(ensemble.events) - metas + len(ensemble.metas) + 1
    if len(events) != expected:
        return False
    sent = (event for event in ensemble.events if event[1][0] != 0xFF)
    source = heapq.merge(sent, ensemble.metas, key=itemgetter(0))
    return all(starmap(eq, zip_longest(essence(events), essence(source))))


def _new_channels(ensemble: Ensemble, others: set[int]) -> dict[int, int]:
    """A part for which no channel is free stays where it is, except that drums join channel 10."""
    moves = {channel: channel for channel in others}
    taken = {*others, *player_piano.KEYS, gm.DRUM_CHANNEL}
    free = sorted(set(range(16)) - taken, key=lambda channel: (channel == DEPTH, channel))
    for channel in sorted(others.intersection(player_piano.KEYS)):
        if channel in ensemble.kits and not (free and gm.DRUM_CHANNEL in moves.values()):
            moves[channel] = gm.DRUM_CHANNEL
        elif free:
            moves[channel] = free.pop(0)
    return moves


def _making_way(
    ensemble: Ensemble, others: dict[int, int], pianos: dict[int, int], on_keys: set[int]
) -> Iterator[Event]:
    """All but the metas, and the keys' notes and pedals. `pianos` keep their other settings."""
    busy = {*others, *others.values(), *on_keys, *player_piano.KEYS}
    moves = {n: n for n in range(16) if n not in busy} | others | pianos
    kits = ensemble.unmarked_kits
    modes = [gm.xg_part_mode(others[n], True) for n in sorted(kits) if n in others]
    yield from ((0, mode) for mode in modes)
    pedalled = (t for t, m in ensemble.controls if m[0] & 15 in on_keys and is_pedal(m, m[0] & 15))
    first_pedal = next(pedalled, math.inf)
    for tick, message in ensemble.events:
        if message[0] < 0xF0:
            old = message[0] & 15
            if old in pianos and not _suits_keys(message, len(on_keys) == 1, tick >= first_pedal):
                continue
            if old in kits and message[0] < 0xB0:
                message = bytes((message[0], kits[old].get(message[1], message[1]), message[2]))
            if old in moves:
                yield tick, gm.on_channel(message, moves[old])
        elif message[0] == 0xF7:
            yield tick, message
        elif message[0] == 0xF0 and (sysex := channels.readdress(message, moves)):
            yield tick, sysex
            yield from ((tick, mode) for mode in modes if gm.is_reset(sysex))


def _suits_keys(message: bytes, is_alone: bool, has_pedalled: bool) -> bool:
    """'All notes off' from one part would lift another's keys, and the pedals have their resets."""
    kind, number = message[0] >> 4, message[1]
    if kind == 0xB and number == gm.RESET and has_pedalled:
        return False
    if kind == 0xB:
        return number not in gm.PEDALS and (is_alone or number < gm.SOUND_OFF)
    return number in gm.PIANOS if kind == 0xC else kind > 9
