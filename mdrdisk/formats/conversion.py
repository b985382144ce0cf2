"""Any song to any format, by way of MIDI."""

from mdrdisk.basics import report
from mdrdisk.basics.errors import about
from mdrdisk.formats import detection, registry
from mdrdisk.formats.handler import Options
from mdrdisk.formats.song_file import SongFile
from mdrdisk.midi import channels, player_piano, resets, titles
from mdrdisk.midi.midifile import Midi

__all__ = ["Options", "arranged", "convert"]


def arranged(file: SongFile, options: Options, *, with_set_up: bool = True) -> Midi:
    """Without `with_set_up`, a GM version keeps the song's own times."""
    with about(file.label):
        handler = detection.identify(file).handler
        song = original = channels.on_one_port(handler.to_midi(file))
        if options.gm or options.piano:
            if general := handler.to_gm(song, file):
                song = general
            elif dialect := registry.dialect_of(song):
                song = dialect.to_gm(song, file)
                song = resets.after_reset(song) if with_set_up and options.gm else song
            elif options.gm and options.piano:
                song = resets.after_reset(registry.piano_for(options.piano).recording_to_gm(song))
            else:
                song = player_piano.unmuted(song)
        if options.piano and not options.gm:
            song = registry.piano_for(options.piano).arrange(song, options)
        if not song.chunks:
            _say_chunks_left_out(original)
        return song.merged() if options.smf0 else song


def _say_chunks_left_out(song: Midi) -> None:
    if names := ", ".join(dict.fromkeys(chunk[:4].decode() for chunk in song.chunks)):
        report.note("left-out-chunks", names=names)


def _title(file: SongFile, song: Midi) -> str:
    """Only a sequencer's file can have a name that was filled in for it."""
    is_chosen = detection.identify(file) is not registry.SMF or registry.dialect_of(song)
    own = song.title if is_chosen else titles.of(song.name)
    return file.title or titles.for_ascii(own, file.stem)


def convert(file: SongFile, extension: str, options: Options | None = None) -> bytes:
    source, target = detection.identify(file), detection.target(extension)
    options = options or Options()
    with about(file.label):
        if source is target and options == Options():
            return source.handler.recode(file, extension)
        song = arranged(file, options)
        if target is registry.SMF:
            return target.handler.from_midi(song, "", extension)
        _say_chunks_left_out(song)
        return target.handler.from_midi(song, _title(file, song), extension)
