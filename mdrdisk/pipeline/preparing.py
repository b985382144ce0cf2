"""All that happens to a song between its file and a disk, another file, a cable or a speaker."""

from collections.abc import Sequence
from dataclasses import replace

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError, about
from mdrdisk.contracts import stored_titles
from mdrdisk.contracts.arranger import Arranger
from mdrdisk.contracts.intake import Form, Prepared
from mdrdisk.contracts.model import Model
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.song import NewSong
from mdrdisk.formats.file_format import SMF, Format, Role
from mdrdisk.formats.piece import Piece
from mdrdisk.formats.song_file import SongFile
from mdrdisk.lookup import detection, disk_kinds, model_names
from mdrdisk.midi import piano_rolls, player_piano, releases, smf, sysex, title_places, titles
from mdrdisk.midi.arranging.arrangement import Arrangement
from mdrdisk.midi.events import Midi

_NOTHING_ASKED = Request()


def prepare(piece: Piece, request: Request, form: Form) -> Prepared:
    """Give one song the form that its destination needs. Every command's songs come through here.

    A file that needs nothing keeps its bytes, and one that only needs adjusting keeps all its other
    events as they are stored. Any other is read as MIDI events, goes through each step, and is
    written anew.
    """
    with about(piece.file.label):
        if (data := _kept_unread(piece, request, form)) is not None:
            return _kept(piece, data, request, form)
        _require_readable(request, form)
        with report.collecting() as on_muting:
            played = _without_muted_parts(piece, request)
        with report.collecting() as told:
            made = _read(piece, played, request)
            made = _arrange(made, played, request, form)
        if _stays_as_it_is(made, piece, request, form):
            report.forward(told)
            data = piece.format.handler.recode(piece.file, form.extension)
            return _kept(piece, data, request, form)
        report.extend([*piece.told.notes, *on_muting.notes, *told.notes])
        made = _adjust(made, piece, request, form)
        made = _add_waits(made, request, form)
        made = _give_general_voices(made, piece, request, form)
        made = _merge_tracks(made, piece, request, form)
        return _encode(made.song, piece, request, form)


def piece_of(file: SongFile) -> Piece:
    return Piece(file, detection)


def for_disk(files: Sequence[SongFile], request: Request) -> NewSong:
    """Prepare one song's files, the main one first, for the request's kind of disk.

    The instrument's intake says what each file must become, and then titles and names the results.
    """
    typed = request.title or ""
    if request.title_from == "name":
        request = replace(request, title=titles.named_by(files[0].name))
    intake = disk_kinds.intake(request.disk_kind)(list(map(piece_of, files)), request)
    prepared = []
    for piece in intake.pieces:
        with about(piece.file.label):
            prepared.append(prepare(piece, request, intake.form(piece)))
    if request.adjustments and intake.pieces[0].format.role is Role.SETTINGS:
        report.note("settings-not-adjusted")
    with about(files[0].label):
        song = intake.new_song(prepared)
        stored_titles.require_kana(typed, song.title)
    return song


def for_file(file: SongFile, extension: str, request: Request = _NOTHING_ASKED) -> bytes:
    """Prepare a song for a file with this extension."""
    return prepare(piece_of(file), request, Form(extension, one_track=request.smf0)).data


def for_sound(file: SongFile, request: Request) -> Midi:
    """Prepare a song for a General MIDI synthesizer, as the request's model would sound it."""
    return prepare(piece_of(file), request, Form(one_track=request.smf0, is_sound=True)).song


def _wants_general_voices(request: Request, form: Form) -> bool:
    return request.gm or form.is_sound or (form.replaces_voices and not request.model)


def _reader(request: Request) -> Model | None:
    """Return the model that is to read the result. A piano on a cable has no say in any file."""
    return request.model if request.model and request.model.files.value else None


def _keeps_format(piece: Piece, form: Form) -> bool:
    return bool(form.extension) and piece.format is detection.target(form.extension)


def _kept_unread(piece: Piece, request: Request, form: Form) -> bytes | None:
    """Return the result if no step can have anything to do."""
    if form.ready is not None:
        return form.ready
    has_work = request.model or form.one_track or _wants_general_voices(request, form)
    if _keeps_format(piece, form) and not has_work:
        return piece.format.handler.recode(piece.file, form.extension)
    return None


def _require_readable(request: Request, form: Form) -> None:
    """Any model can be sent a MIDI file over a cable."""
    if not form.extension or not (model := _reader(request)):
        return
    format = detection.target(form.extension)
    if format is not SMF and (request.gm or format.name not in model.files.value):
        raise FormatError("format-not-for-model", format=format.noun, model=model.name)


def _without_muted_parts(piece: Piece, request: Request) -> Piece:
    if not request.adjustments.mute:
        return piece
    from mdrdisk.pipeline import adjusting

    return adjusting.before_arranging(piece, request)


def _read(piece: Piece, played: Piece, request: Request) -> Arrangement:
    """Read the events. A model with parts needs one port, or a later one would meet its keys."""
    has_moved = piece.song is not piece.as_read
    must_move = request.model is not None and bool(request.model.parts) and not request.as_is
    return Arrangement(played.song, is_changed=has_moved and must_move)


def _arrange(read: Arrangement, piece: Piece, request: Request, form: Form) -> Arrangement:
    """Have the model's arranger make the song playable, and say where the parts went."""
    if not (model := request.model):
        return read
    arranger = model_names.arranger(model, request)
    made = arranger.leave(read.song, "why.as-is") if form.keeps_notes else arranged(piece, arranger)
    if made.is_changed and arranger.tells_routes:
        made.tell_places(model.name)
        made.tell_losses()
    made.is_changed |= read.is_changed
    return made


def arranged(piece: Piece, arranger: Arranger) -> Arrangement:
    """Return the song as the arranger's model can play it, with the route that each part took.

    A song that was made for another instrument is first given General MIDI voices. What is left
    sounding is released last, since an arranger may know a better place for that than the end.
    """
    if arranger.request.as_is:
        return arranger.leave(piece.song, "why.as-is")
    if arranger.is_own(piece):
        return arranger.leave(piece.song, "why.own-song")
    general = _from_own_voices(piece, piece.song, with_set_up=arranger.model.has_synthesizer)
    source = general or piece.song
    made = arranger.arrange(song := _as_any_piano_plays_it(source))
    made.is_arranged = True
    if general:
        report.extend([] if made.is_changed else ["converted-to-gm"])
        made.is_changed, made.source = True, general
    made.is_changed |= song is not source
    if owed := releases.owed_by(song):
        releases.tell_of(owed)
        made.song, made.is_changed = releases.at_the_end(made.song), True
    return made


def _as_any_piano_plays_it(song: Midi) -> Midi:
    """Mend what only the player piano that a song came from would understand."""
    return player_piano.with_pedals_on_keys(piano_rolls.without_control_holes(song))


def _stays_as_it_is(made: Arrangement, piece: Piece, request: Request, form: Form) -> bool:
    """Whether no step but adjusting has anything to do."""
    if made.is_changed or form.one_track or _wants_general_voices(request, form):
        return False
    return _keeps_format(piece, form) and not _has_too_many_tracks(made, piece, request, form)


def _kept(piece: Piece, data: bytes, request: Request, form: Form) -> Prepared:
    """Adjust a file that is not converted. The settings that go with a song have no notes."""
    format = detection.sniff(data, piece.file.extension) if request.adjustments else None
    if format and format.role is Role.PERFORMANCE:
        from mdrdisk.pipeline import adjusting  # most songs are added as they are

        data = adjusting.of_file(replace(piece.file, data=data), request)
    return Prepared(piece, form, data)


def _adjust(made: Arrangement, piece: Piece, request: Request, form: Form) -> Arrangement:
    if not request.adjustments:
        return made
    from mdrdisk.pipeline import adjusting

    target = detection.target(form.extension) if form.extension else None
    return replace(made, song=adjusting.of_events(made.song, piece, request, target))


def _add_waits(made: Arrangement, request: Request, form: Form) -> Arrangement:
    if not (made.is_arranged and form.extension) or request.adjustments.trim:
        return made
    return replace(made, song=detection.target(form.extension).handler.with_usual_waits(made.song))


def _give_general_voices(
    made: Arrangement, piece: Piece, request: Request, form: Form
) -> Arrangement:
    """Give the song General MIDI voices, if asked. Only a file gains time for a reset."""
    if not _wants_general_voices(request, form):
        return made
    song, with_set_up = made.song, not form.is_sound
    if request.model and (heard := model_names.arranger(request.model, request).heard(piece, song)):
        song = _from_dialect(piece, heard, with_set_up) or heard
    else:
        general = _from_own_voices(piece, song, with_set_up)
        song = general or player_piano.unmuted(_as_any_piano_plays_it(song))
    return replace(made, song=song, is_changed=True)


def _from_own_voices(piece: Piece, song: Midi, with_set_up: bool) -> Midi | None:
    """Return the song in General MIDI, or None if it is so already."""
    return piece.format.handler.to_gm(song, piece.file) or _from_dialect(piece, song, with_set_up)


def _from_dialect(piece: Piece, song: Midi, with_set_up: bool) -> Midi | None:
    if dialect := detection.dialect_of(song):
        general = dialect.to_gm(song, piece.file)
        return sysex.after_reset(general) if with_set_up else general
    return None


def _has_too_many_tracks(made: Arrangement, piece: Piece, request: Request, form: Form) -> bool:
    """Whether the model would read the resulting MIDI file only with its tracks merged."""
    model = _reader(request)
    if not (model and form.extension and detection.target(form.extension) is SMF):
        return False
    tracks = 1 if form.one_track else len(made.song.tracks)
    smf_type = int(tracks > 1)
    if piece.format is SMF and not made.is_changed:
        smf_type = smf.chunks(smf.unwrap(piece.file.data)).format
    return model.needs_one_track(smf_type, tracks)


def _merge_tracks(made: Arrangement, piece: Piece, request: Request, form: Form) -> Arrangement:
    """Merge the tracks if that was asked for, or if the model reads no other MIDI file."""
    if must_merge := _has_too_many_tracks(made, piece, request, form):
        report.note("merged-for-model", model=request.instrument)
    return replace(made, song=made.song.merged()) if must_merge or form.one_track else made


def _encode(song: Midi, piece: Piece, request: Request, form: Form) -> Prepared:
    """Write the song in its new format."""
    format = detection.target(form.extension) if form.extension else None
    keeps_chunks = song.chunks and format in (SMF, None)
    if piece.song.chunks and not keeps_chunks:
        names = dict.fromkeys(chunk[:4].decode() for chunk in piece.song.chunks)
        report.note("left-out-chunks", names=", ".join(names))
    data = _written(song, piece, request, format, form) if format else b""
    return Prepared(piece, form, data, song)


def _written(song: Midi, piece: Piece, request: Request, format: Format, form: Form) -> bytes:
    if format is SMF:
        return format.handler.from_midi(song, "", form.extension)
    model = _reader(request)
    title = form.title or _title(piece, piece.song if model else song)
    data = format.handler.from_midi(song, title, form.extension)
    if not model:
        format.handler.tell_silent_parts(song)
    return data


def _title(piece: Piece, song: Midi) -> str:
    """Only a sequencer's file can have a name that was filled in for it."""
    is_chosen = piece.format is not SMF or detection.dialect_of(song)
    own = song.title if is_chosen else title_places.title_in(song.captions)
    return piece.file.title or titles.for_ascii(own, piece.file.stem)
