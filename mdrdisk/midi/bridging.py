"""A MIDI file with unreadable sectors, as a sound file that has all the events around them."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

from mdrdisk.basics import gaps
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.gaps import Bridged
from mdrdisk.midi import coding, lost_time, passages, resuming, smf, track_spans
from mdrdisk.midi.events import Midi, TempoMap, Track, is_meta
from mdrdisk.midi.lost_time import OtherTracks, Pulse
from mdrdisk.midi.passages import Passage
from mdrdisk.midi.track_spans import TrackSpan

_FORMAT = slice(8, 10)
_CHUNK_HEADER = 8
_SEPARATE_SONGS = 2  # the format whose tracks do not play together


def bridged(data: bytes, unreadable: Sequence[range]) -> Bridged | None:
    """Return the song without any wrapper, or None if nothing is found after the first gap.

    The tracks are located, each is read in passages, and the passages are placed in time. A file
    whose header is lost is given up, because nothing else says how long a tick is.
    """
    unreadable = gaps.within(range(len(data)), unreadable)
    if not unreadable or (offset := smf.smf_start(data[: unreadable[0].start])) < 0:
        return None
    try:
        header = smf.chunks(data[offset : unreadable[0].start])
        if header.format == _SEPARATE_SONGS:
            return None
        first = offset + header.tracks[0][0] - _CHUNK_HEADER
        spans, chunks = track_spans.find(data, unreadable, first, header.promised)
        tracks = [track for span in spans for track in _tracks_in(data, span, unreadable)]
        placed = _placed(tracks, _pulse(header.division, tracks))
        end = max((start + last.length for *_, (last, start) in placed), default=0)
        song = Midi(header.division, [_joined(track, end) for track in placed], chunks)
        inside = [gap for gap in unreadable if spans and gap.start < spans[-1].span.stop]
        found = passages.gaps_among(placed, inside, _clock(song))
        if not any(gap.is_resumed for gap in found):
            return None
        file = bytearray(coding.write(song))
    except FormatError:
        return None
    if header.format:  # it stays type 1, even if only one track is left
        file[_FORMAT] = header.format.to_bytes(2, "big")
    return Bridged(bytes(file), found)


def _tracks_in(
    data: bytes, where: TrackSpan, unreadable: Sequence[range]
) -> Iterator[list[Passage]]:
    """Yield each track's passages. The first passage is at its start, and is empty if that is lost.

    Where no header says how long a track is, any gap may hide the start of another. Then no status
    is carried over, and notes on new channels begin a new track.
    """
    head, *stretches = gaps.stretches(where.span, unreadable)
    # A track that a gap kept from being read, and that lacks its end, may run on into junk.
    is_doubtful = head.start > unreadable[0].start and not stretches
    is_doubtful = is_doubtful and not data.endswith(track_spans.TRACK_END, 0, head.stop)
    track = [(resuming.up_to_junk if is_doubtful else resuming.from_the_start)(data, head)]
    earlier = set(track[0].events.messages)
    for stretch in stretches:
        if track[-1].is_ending:
            break
        if not (passage := resuming.resumed(data, stretch, () if where.is_headless else earlier)):
            continue
        old, new = map(passages.note_channels, (earlier, passage.events.messages))
        if where.is_headless and old and old.isdisjoint(new):
            yield track
            lost = range(stretch.start - 1, stretch.start - 1)  # it is somewhere in the gap
            track, earlier = [resuming.from_the_start(data, lost)], set()
        track.append(passage)
        earlier.update(passage.events.messages)
    yield track


def _pulse(division: int, tracks: list[list[Passage]]) -> Pulse:
    """Return the beat, and the bar of the meter that lasts longest in the first track."""
    beat = max(1, round(smf.smpte_rate(division) / 2) if division > 0x7FFF else division)
    events = tracks[0][0].events if tracks else Track()
    meters = [(tick, m) for tick, m in events if is_meta(m, smf.METER) and len(m) > 3]
    end = max((sum(each.length for each in track) for track in tracks), default=0)
    spans = [(stop - start, m) for (start, m), (stop, _) in pairwise([*meters, (end, b"")])]
    beats, unit = max(spans)[1][2:4] if spans else (4, 2)
    return Pulse(beat, max(beat, 4 * beat * beats >> unit))


def _placed(tracks: list[list[Passage]], pulse: Pulse) -> list[list[tuple[Passage, int]]]:
    """Give each passage its start. A track that has been placed helps to place the next."""
    others = OtherTracks(pulse)
    broken = [track for track in tracks if len(track) > 1]
    for head, *rest in tracks if broken else ():
        if not rest:
            others.add(head.events, head.length if head.is_ending else None)
    placed = []
    for track in tracks:
        starts = lost_time.starts(track, others)
        placed.append(list(zip(track, starts, strict=True)))
        if len(track) > 1 and track is not broken[-1]:
            others.add(passages.joined(track, starts), None)
    return placed


def _joined(track: list[tuple[Passage, int]], end: int) -> Track:
    return passages.joined([each for each, _ in track], [start for _, start in track], end)


def _clock(song: Midi) -> Callable[[int], float]:
    if rate := smf.smpte_rate(song.division):
        return lambda tick: tick / rate
    return TempoMap(song).seconds
