"""What MIDI files and EVT files have in common: notes, parts, tempo and a piano roll."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from rich.text import Text

from mdrdisk.basics import text
from mdrdisk.display import console
from mdrdisk.midi import gm, note_names, score
from mdrdisk.midi.events import Midi, TempoMap

_COLOURS = ("cyan", "green", "yellow", "magenta", "blue", "red")
_ROLL_WIDTH, _ROLL_HEIGHT = 72, 10
_HALVES = ((False, False), (True, False), (False, True), (True, True))  # lower and upper


class Performance:
    def __init__(self, song: Midi, unpitched: set[int]) -> None:
        self.events = song.events()
        self.map = TempoMap(song)
        self.seconds = self.map.seconds(song.length)
        self.drums = gm.drum_channels(self.events) | unpitched
        self.keys: dict[int, Counter[int]] = defaultdict(Counter)
        self._programs: dict[int, dict[int, None]] = defaultdict(dict)
        self._voices: dict[int, dict[tuple[int, int, int], None]] = defaultdict(dict)
        banks: dict[tuple[int, int], int] = defaultdict(int)
        channels, first, last = set(), -1, 0
        for tick, message in self.events:
            kind, channel = message[0] >> 4, message[0] & 15
            if kind == 9 and message[2]:
                self.keys[channel][message[1]] += 1
                first, last = tick if first < 0 else first, tick
            elif kind == 0xC:
                self._programs[channel][message[1]] = None
                self._voices[channel][
                    banks[channel, gm.BANK], banks[channel, gm.BANK_LOW], message[1]
                ] = None
            elif kind == 0xB:
                banks[channel, message[1]] = message[2]
            if kind < 0xF:
                channels.add(channel)
        self.channels, first = sorted(channels), max(first, 0)
        self.notes = sum(keys.total() for keys in self.keys.values())
        pitched = (note for note in score.sounded(self.events) if note.channel not in self.drums)
        self.key = score.estimate_key(pitched, 4 * song.division)
        # Tempos outside the notes belong to a lead-in, not to the music.
        ends = [*self.map.ticks[1:], max(song.length, last + 1)]
        lengths: dict[float, int] = defaultdict(int)
        for start, end, tempo in zip(self.map.ticks, ends, self.map.tempos, strict=True):
            if start <= last and end > first:
                lengths[round(60e6 / tempo, 1)] += end - max(start, first)
        self.tempos = sorted(lengths, key=lengths.__getitem__, reverse=True)

    def json(self) -> dict[str, object]:
        return {
            "seconds": round(self.seconds, 3),
            "tempo": self.tempos[0],
            "tempo_range": [min(self.tempos), max(self.tempos)],
            "key": str(self.key) if self.key else None,
            "channels": [channel + 1 for channel in self.channels],
            "notes": self.notes,
        }

    @property
    def tempo(self) -> str:
        usual = f"{self.tempos[0]:g} BPM"
        if len(self.tempos) == 1:
            return usual
        return f"{usual} (from {min(self.tempos):g} to {max(self.tempos):g})"

    def programs(self, channel: int) -> list[int]:
        return list(self._programs[channel])

    def instruments(self, channel: int) -> list[str]:
        if channel in self.drums:
            return ["Drums"]
        return [gm.NAMES[program] for program in self.programs(channel) or [0]]

    def xg_voices(self, channel: int) -> list[str]:
        if channel in self.drums:
            return ["Drums"]
        return list(
            dict.fromkeys(gm.xg_voice(*voice) for voice in self._voices[channel] or [(0, 0, 0)])
        )

    def compass(self, channel: int) -> str:
        keys = self.keys[channel]
        return f"{note_names.name_of(min(keys))} to {note_names.name_of(max(keys))}" if keys else ""

    @property
    def estimated_key(self) -> str:
        return f"{self.key} (estimated)" if self.key else ""

    def part_json(self, channel: int) -> dict[str, object]:
        return {"notes": self.keys[channel].total(), "range": self.compass(channel)}

    def parts(self, headers: Sequence[str], cells: Mapping[int, Sequence[str]]) -> console.Parts:
        """A table with `cells` for each channel, the last of them its voices; and the roll."""
        rows: list[list[console.Cell]] = [
            [console.plain(n + 1, colour(n)), *own, f"{self.keys[n].total():,}", self.compass(n)]
            for n, own in cells.items()
        ]
        if rows:
            yield ""
            headers = ("Channel", *headers, "Notes", "Range")
            yield console.table(headers, rows, right=(0, len(headers) - 2), wrap=[len(headers) - 3])
        yield from self.roll()

    def roll(self) -> Iterator[Text]:
        """Time runs to the right, and each character is two steps of pitch."""
        played = {channel for channel, keys in self.keys.items() if keys}
        shown = played - self.drums or played
        if not shown or not self.seconds:
            return
        used = [key for channel in shown for key in self.keys[channel]]
        low, high = min(used), max(used)
        step = (high - low) // (2 * _ROLL_HEIGHT) + 1
        cells: dict[tuple[int, int], int] = {}

        for note in score.sounded(self.events):
            if note.channel not in shown:
                continue
            row = (note.key - low) // step
            start, end = (self.map.seconds(t) / self.seconds * _ROLL_WIDTH for t in note[:2])
            first = min(_ROLL_WIDTH - 1, int(start + 1e-6))
            for column in range(first, max(first + 1, round(end))):
                cells[row, column] = note.channel
        marks = dict(zip(_HALVES, console.glyphs(" ▄▀█", " _-#"), strict=True))
        edge = console.glyphs("│", "|")
        yield Text()
        for row in reversed(range((high - low) // (2 * step) + 1)):
            line = Text.assemble((f"{note_names.name_of(low + 2 * row * step):>4} {edge}", "dim"))
            for column in range(_ROLL_WIDTH):
                under, over = cells.get((2 * row, column)), cells.get((2 * row + 1, column))
                mark = marks[under is not None, over is not None]
                line.append(mark, colour(over or under or 0) if mark != " " else "")
            line.rstrip()
            yield line
        yield Text(f"      0:00{text.clock(self.seconds):>{_ROLL_WIDTH - 4}}", "dim")


def colour(channel: int) -> str:
    return _COLOURS[channel % len(_COLOURS)]
