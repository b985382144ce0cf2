"""Any song to any format, by way of MIDI."""

from dataclasses import dataclass

from mdrdisk import report
from mdrdisk.disks import formats
from mdrdisk.disks.song_file import SongFile
from mdrdisk.errors import about
from mdrdisk.instruments.electone import markers
from mdrdisk.midi import channels, resets, titles
from mdrdisk.midi.midifile import Midi


@dataclass(frozen=True)
class Options:
    gm: bool = False
    smf0: bool = False
    piano: str | None = None
    tune: float | None = None
    tone: str | None = None
    channel: int = 1


def arranged(song_file: SongFile, options: Options) -> Midi:
    with about(song_file.label):
        source = formats.identify(song_file)
        song = original = channels.on_one_port(source.handler.to_midi(song_file))
        if (options.gm or options.piano) and markers.is_electone(song):
            from mdrdisk.instruments.electone import to_gm

            song = to_gm.convert(song, song_file.settings)
        elif options.gm and options.piano:
            from mdrdisk.instruments.roland_ep import ep_recording

            song = ep_recording.to_gm(song)
        if options.piano and not options.gm:
            from mdrdisk.instruments.roland_ep import ep_arrange

            song = ep_arrange.arrange(song, options.channel - 1, options.tone, options.tune)
        elif song is not original or source.name == "e2pat":
            song = resets.after_reset(song)
        if not song.chunks:
            _say_chunks_left_out(original)
        return song.merged() if options.smf0 else song


def _say_chunks_left_out(song: Midi) -> None:
    if names := ", ".join(dict.fromkeys(chunk[:4].decode() for chunk in song.chunks)):
        report.note(f"left out its extra data ({names})")


def _title(song_file: SongFile, song: Midi) -> str:
    """Only a sequencer's file can have a name that was filled in for it."""
    is_chosen = formats.identify(song_file) is not formats.SMF or markers.is_electone(song)
    return song_file.title or titles.for_ascii(
        song.title if is_chosen else titles.of(song.name), song_file.stem
    )


def convert(song_file: SongFile, extension: str, options: Options) -> bytes:
    source, target = formats.identify(song_file), formats.target(extension)
    with about(song_file.label):
        if source is target and options == Options():
            return source.handler.recode(song_file, extension)
        song = arranged(song_file, options)
        if target is not formats.SMF:
            _say_chunks_left_out(song)
        return target.handler.from_midi(song, _title(song_file, song), extension)
