"""Moving notes by octaves into an instrument's range."""

from collections.abc import Iterable, Iterator

from mdrdisk.midi.arranging.ensemble import Ensemble
from mdrdisk.midi.arranging.notes import Line, Notes, line_of

_LONGEST_PHRASE = 64  # beats. One stray note is no reason to move a whole song
_MOST_DOWN = 32  # keys that are worth comparing


def fold(key: int, compass: range) -> int:
    while key < compass.start:
        key += 12
    while key >= compass.stop:
        key -= 12
    return key


def each_note(notes: Notes, line: Iterable[int], compass: range) -> int:
    """Returns how many moved."""
    keys = notes.keys
    outside = line_of(note for note in line if keys[note] not in compass)
    for note in outside:
        keys[note] = fold(keys[note], compass)
    return len(outside)


def by_phrase(notes: Notes, line: Line, compass: range, beat: int) -> int:
    """A whole phrase moves where it then fits, so that it keeps its shape. Returns how many did."""
    keys = notes.keys
    if all(key in compass for key in set(map(keys.__getitem__, line))):
        return 0
    moved, waiting = 0, list(_phrases(notes, line, beat))
    while waiting:
        phrase = waiting.pop()
        low, high = min(keys[note] for note in phrase), max(keys[note] for note in phrase)
        if low in compass and high in compass:
            continue
        shift = fold(low, compass) - low if low < compass.start else fold(high, compass) - high
        is_long = notes.starts[phrase[-1]] - notes.starts[phrase[0]] > _LONGEST_PHRASE * beat
        if low + shift in compass and high + shift in compass and not is_long:
            for note in phrase:
                keys[note] += shift
            moved += len(phrase)
        else:
            waiting += _halves(notes, phrase)
    return moved


def each_part(ensemble: Ensemble, line: Line, compass: range) -> int:
    """For several parts together. Those with chords have no one shape, and move note by note."""
    notes, moved = ensemble.notes, 0
    for channel in {notes.channels[note] for note in line if notes.keys[note] not in compass}:
        own = line_of(note for note in line if notes.channels[note] == channel)
        if ensemble.pitched[channel].has_chords:
            moved += each_note(notes, own, compass)
        else:
            moved += by_phrase(notes, own, compass, ensemble.beat)
    return moved


def away_from_clashes(
    notes: Notes, written: bytes, compass: range, tune: Line, harmony: Line, bass: Line
) -> None:
    """Where folding has put two notes a semitone apart, one of the harmony takes another octave.

    `written` has the keys as they were. The note stays above the bass.
    """
    starts, releases, keys = notes.starts, notes.releases, notes.keys
    may_move, is_bass, down = notes.marks(harmony), notes.marks(bass), list[int]()

    def clash(one: int, key: int, other: int) -> bool:
        return abs(key - keys[other]) == 1 and abs(written[one] - written[other]) != 1

    def is_free(note: int, key: int) -> bool:
        is_below_bass = any(is_bass[other] and key <= keys[other] for other in down)
        return key in compass and not is_below_bass and not any(clash(note, key, n) for n in down)

    for note in notes.union(tune, harmony, bass):
        down = [other for other in down[-_MOST_DOWN:] if releases[other] > starts[note]]
        down.append(note)
        for other in (other for other in down if clash(note, keys[note], other)):
            if may_move[mover := note if may_move[note] else other]:
                octaves = (keys[mover] + shift for shift in (12, -12, 24, -24))
                keys[mover] = next((key for key in octaves if is_free(mover, key)), keys[mover])


def _phrases(notes: Notes, line: Line, beat: int) -> Iterator[Line]:
    """A rest of a beat ends one."""
    first = until = 0
    for index, note in enumerate(line):
        if index and notes.starts[note] - until >= beat:
            yield line[first:index]
            first = index
        until = max(until, notes.releases[note])
    yield line[first:]


def _halves(notes: Notes, phrase: Line) -> tuple[Line, Line]:
    """Parted near the middle, after a long note or at a wide leap, where a jump is least heard."""

    def breath(index: int) -> tuple[int, int]:
        before, after = phrase[index - 1], phrase[index]
        wait = notes.starts[after] - notes.starts[before]
        return wait, abs(notes.keys[after] - notes.keys[before])

    middle = max(range(max(1, len(phrase) // 4), 3 * len(phrase) // 4 + 1), key=breath)
    return phrase[:middle], phrase[middle:]
