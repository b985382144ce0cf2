"""`show --for ep90`: what the piano, in omni mode, would make of a song that is not arranged."""

from collections import Counter
from typing import NamedTuple

from mdrdisk.basics import text, user_input
from mdrdisk.display import console
from mdrdisk.display.console import View
from mdrdisk.formats.piece import Piece
from mdrdisk.instruments.roland_ep import ep
from mdrdisk.midi import gm, note_names
from mdrdisk.midi.events import TempoMap, is_note_on

_FEW = 16


class ProgramChange(NamedTuple):
    seconds: float
    channel: int
    program: int
    meant: str
    tone: str | None  # None where the piano ignores it


class Preview(NamedTuple):
    changes: list[ProgramChange]
    folded: Counter[int]
    drum_notes: Counter[int]  # by channel
    ignored: Counter[str]


def _preview(piece: Piece) -> Preview:
    song = piece.as_read
    drums = gm.drum_channels_of(song) | (piece.dialect.unpitched if piece.dialect else set())
    piano, tempo = ep.EpSimulation(), TempoMap(song)
    result = Preview([], piano.folded, Counter(), piano.ignored)
    for tick, message in song.events():
        if message[0] > 0xF0:
            continue
        ignored, channel = piano.ignored.total(), message[0] & 15
        piano.receive(message)
        heard = piano.ignored.total() == ignored
        if message[0] >> 4 == 0xC:
            meant = "drum kit" if channel in drums else gm.NAMES[message[1]]
            tone = ep.TONES[piano.tone] if heard else None
            result.changes.append(
                ProgramChange(tempo.seconds(tick), channel + 1, message[1] + 1, meant, tone)
            )
        elif is_note_on(message) and channel in drums and heard:
            result.drum_notes[channel + 1] += 1
    return result


def with_preview(song: View, piece: Piece, model: str, everything: bool) -> View:
    result = _preview(piece)
    folds = [
        (note_names.name_of(key), note_names.name_of(ep.fold(key)), n)
        for key, n in sorted(result.folded.items())
    ]

    def parts() -> console.Parts:
        yield console.plain(f"{piece.file.name} on a Roland {model} in omni mode", "bold")
        changes = result.changes if everything else result.changes[:_FEW]
        rows = [
            (text.clock(c.seconds), c.channel, c.program, c.meant, c.tone or "(ignored)")
            for c in changes
        ]
        if rows:
            headers = ("Time", "Channel", "Program", "The song means", "The piano picks")
            yield console.table(headers, rows, right=(0, 1, 2))
        if hidden := len(result.changes) - len(changes):
            yield f"and {hidden:,} more; --all lists them"
        drums = (
            f"{text.count(n, 'note')} on channel {c}" for c, n in sorted(result.drum_notes.items())
        )
        ignored = [f"{kind} ({n:,})" for kind, n in result.ignored.most_common()]
        folded = [f"{note} to {plays} ({n:,})" for note, plays, n in folds]
        most = None if everything else 8
        yield ""
        yield console.facts(
            ("Tone", "" if rows else "no program changes, so it keeps the one that is selected"),
            ("Folded notes", text.first_few(folded, most) or "none"),
            ("Drums played as pitches", ", ".join(drums) or "none"),
            ("Ignored", text.first_few(ignored, most) or "nothing"),
        )

    preview = {
        "model": user_input.word(model),
        "program_changes": [c._asdict() | {"seconds": round(c.seconds, 3)} for c in result.changes],
        "folded": [{"note": a, "plays": b, "count": n} for a, b, n in folds],
        "drum_notes": [{"channel": c, "count": n} for c, n in sorted(result.drum_notes.items())],
        "ignored": dict(result.ignored),
    }
    return View({**song.json, "piano": preview}, parts)
