"""The top line or the bottom line of a part that may have chords."""

from collections.abc import Iterable

from mdrdisk.midi.arranging.notes import Line, Notes, line_of

TOP, BOTTOM = 1, -1


def outline(notes: Notes, line: Iterable[int], side: int, beat: int) -> Line:
    """Each chord's outermost note, unless one that is further out is still being held."""
    starts, releases, keys = notes.starts, notes.releases, notes.keys
    together = beat // 16  # a chord that is played by hand is never quite at one time
    found = line_of()
    chord, edge, held_until = -together - 1, 0, 0
    for note in line:
        start, height = starts[note], side * keys[note]
        if start - chord <= together:
            if height <= edge:
                continue
            found.pop()
        elif height < edge and held_until - start > max(together, (releases[note] - start) // 2):
            continue
        else:
            chord = start
        found.append(note)
        edge, held_until = height, releases[note]
    return found


def without_other_hand(notes: Notes, line: Line, side: int, bar: int) -> Line:
    """In a line's rests, the outline falls to the accompaniment, which lies far inside."""
    starts, keys = notes.starts, notes.keys
    edges: dict[int, int] = {}
    for note in line:
        place, height = starts[note] // bar, side * keys[note]
        if height > edges.get(place, -128):
            edges[place] = height
    heights = sorted(edges.values())
    usual = heights[len(heights) // 2] if heights else 0

    def is_own(note: int) -> bool:
        key, edge = keys[note], edges[starts[note] // bar]
        if side == BOTTOM:
            return edge + key <= 7
        return edge - key <= (12 if key >= 60 else 8) and usual - key <= (24 if key >= 60 else 13)

    return line_of(filter(is_own, line))
