"""`show --for ep90`: what the piano would do with a song."""

from mdrdisk.basics import text
from mdrdisk.display import console
from mdrdisk.display.view import View
from mdrdisk.instruments.roland_ep import ep
from mdrdisk.instruments.roland_ep.ep_preview import Preview
from mdrdisk.midi import note_names

_FEW = 16


def with_preview(song: View, name: str, model: str, result: Preview, everything: bool) -> View:
    folds = [
        (note_names.name_of(key), note_names.name_of(ep.fold(key)), n)
        for key, n in sorted(result.folded.items())
    ]

    def parts() -> console.Parts:
        yield console.plain(f"{name} on a Roland {model.replace('ep', 'ep-')} in omni mode", "bold")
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
        "model": model,
        "program_changes": [c._asdict() | {"seconds": round(c.seconds, 3)} for c in result.changes],
        "folded": [{"note": a, "plays": b, "count": n} for a, b, n in folds],
        "drum_notes": [{"channel": c, "count": n} for c, n in sorted(result.drum_notes.items())],
        "ignored": dict(result.ignored),
    }
    return View({**song.json, "piano": preview}, parts)
