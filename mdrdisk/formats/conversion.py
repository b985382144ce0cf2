"""Any song to any format, by way of MIDI."""

from typing import TYPE_CHECKING

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError, about
from mdrdisk.formats import detection, registry
from mdrdisk.formats.file_format import Format
from mdrdisk.formats.handler import Options
from mdrdisk.formats.song_file import SongFile
from mdrdisk.midi import channels, player_piano, resets, smf, titles
from mdrdisk.midi.events import Midi
from mdrdisk.model.target import Target

if TYPE_CHECKING:
    from mdrdisk.midi.arranging.arrangement import Arrangement

__all__ = ["Options", "arranged", "arrangement", "convert"]


def _read(file: SongFile) -> Midi:
    return channels.on_one_port(detection.identify(file).handler.to_midi(file))


def _from_own_voices(file: SongFile, song: Midi, with_set_up: bool) -> Midi | None:
    """In General MIDI. None if the song is so already."""
    general = detection.identify(file).handler.to_gm(song, file)
    return general or _from_dialect(file, song, with_set_up)


def _from_dialect(file: SongFile, song: Midi, with_set_up: bool) -> Midi | None:
    if dialect := registry.dialect_of(song):
        general = dialect.to_gm(song, file)
        return resets.after_reset(general) if with_set_up else general
    return None


def arrangement(file: SongFile, target: Target) -> "Arrangement":
    with about(file.label):
        return _arrangement(file, _read(file), target)


def _arrangement(file: SongFile, song: Midi, target: Target) -> "Arrangement":
    from mdrdisk.formats import arranger  # most songs are converted for no model

    model, own = target.model, arranger.of(target.model)
    if target.as_is:
        return own.leave(song, model, "why.as-is")
    if own.is_own(file, song, target):
        return own.leave(song, model, "why.own-song")
    general = _from_own_voices(file, song, with_set_up=model.has_synthesizer)
    made = own.arrange(general or song, target)
    if general:
        report.extend([] if made.is_changed else ["converted-to-gm"])
        made.is_changed, made.source = True, general
    return made


def _told(made: "Arrangement", target: Target) -> Midi:
    if made.is_changed and target.model.arranger_module:
        made.tell_places(target.model.name)
        made.tell_losses()
    return made.song


def _as_heard(file: SongFile, song: Midi, target: Target, with_set_up: bool) -> Midi:
    from mdrdisk.formats import arranger

    song = arranger.of(target.model).heard(song, target.model)
    return _from_dialect(file, song, with_set_up) or song


def arranged(file: SongFile, options: Options, *, with_set_up: bool = True) -> Midi:
    """Without `with_set_up`, a GM version keeps the song's own times."""
    with about(file.label):
        return _arranged(file, _read(file), options, with_set_up)[0]


def _arranged(
    file: SongFile, original: Midi, options: Options, with_set_up: bool = True
) -> tuple[Midi, bool]:
    """The song, and whether it differs in more than its tracks from what the file holds."""
    song, is_changed = original, bool(options.gm or options.piano)
    if target := options.target:
        made = _arrangement(file, song, target)
        song, is_changed = _told(made, target), is_changed or made.is_changed
        song = _as_heard(file, song, target, with_set_up) if options.gm else song
    elif options.gm or options.piano:
        if general := _from_own_voices(file, song, with_set_up and options.gm):
            song = general
        elif options.gm and options.piano:
            song = resets.after_reset(registry.piano_for(options.piano).recording_to_gm(song))
        else:
            song = player_piano.unmuted(song)
    if options.piano and not options.gm:
        song = registry.piano_for(options.piano).arrange(song, options)
    if not song.chunks:
        _say_chunks_left_out(original)
    return song.merged() if options.smf0 else song, is_changed


def _say_chunks_left_out(song: Midi) -> None:
    if names := ", ".join(dict.fromkeys(chunk[:4].decode() for chunk in song.chunks)):
        report.note("left-out-chunks", names=names)


def _title(file: SongFile, song: Midi) -> str:
    """Only a sequencer's file can have a name that was filled in for it."""
    is_chosen = detection.identify(file) is not registry.SMF or registry.dialect_of(song)
    own = song.title if is_chosen else titles.of(song.name)
    return file.title or titles.for_ascii(own, file.stem)


def _must_merge(file: SongFile, song: Midi, is_changed: bool, target: Target | None) -> bool:
    smf_type, tracks = int(len(song.tracks) > 1), len(song.tracks)
    if target and not is_changed and detection.identify(file) is registry.SMF:
        smf_type = smf.chunks(smf.unwrap(file.data)).format
    if target and target.model.needs_one_track(smf_type, tracks):
        report.note("merged-for-model", model=target.model.name)
        return True
    return False


def _require_readable(format: Format, options: Options) -> None:
    """Any model can be sent a MIDI file over a cable."""
    model = options.target and options.target.model
    if (
        model
        and format is not registry.SMF
        and (options.gm or format.name not in model.files.value)
    ):
        raise FormatError("format-not-for-model", format=format.noun, model=model.name)


def convert(file: SongFile, extension: str, options: Options | None = None) -> bytes:
    source, wanted = detection.identify(file), detection.target(extension)
    options = options or Options()
    with about(file.label):
        if source is wanted and options == Options():
            return source.handler.recode(file, extension)
        _require_readable(wanted, options)
        with report.collecting() as on_reading:
            as_read = source.handler.to_midi(file)
            original = channels.on_one_port(as_read)
        with report.collecting() as on_arranging:
            song, is_changed = _arranged(file, original, options)
        if (target := options.target) and target.model.parts and not target.as_is:
            is_changed |= original is not as_read  # or a later port's part would meet the piano's
        must_merge = wanted is registry.SMF and _must_merge(file, song, is_changed, options.target)
        if source is wanted and options.target and not (is_changed or must_merge or options.smf0):
            report.forward(on_arranging)
            return source.handler.recode(file, extension)
        report.extend([*on_reading.notes, *on_arranging.notes])
        if wanted is registry.SMF:
            return wanted.handler.from_midi(song.merged() if must_merge else song, "", extension)
        _say_chunks_left_out(song)
        title = _title(file, original if options.target else song)
        data = wanted.handler.from_midi(song, title, extension)
        if not options.target:
            wanted.handler.tell_silent_parts(song)
        return data
