import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Any, NoReturn, Unpack

from mdrdisk.basics import report, user_input
from mdrdisk.basics.errors import FormatError, UsageError, about
from mdrdisk.basics.keywords import spelled_out
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.request import Request
from mdrdisk.disks import opening
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.display.console import Details, Parts, View
from mdrdisk.floppy.volume import BAD, FREE, Volume
from mdrdisk.formats import hexdump, usual_views
from mdrdisk.formats.file_format import Role
from mdrdisk.formats.piece import Piece
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments import INSTRUMENTS
from mdrdisk.lookup import detection, model_names
from mdrdisk.midi import title_places
from mdrdisk.operations.arguments import Path, name_of_path
from mdrdisk.operations.ls import Listing, listing
from mdrdisk.operations.result import Result, operation
from mdrdisk.pipeline import options, preparing, settling
from mdrdisk.pipeline.options import ShowOptions as ShowOptions
from mdrdisk.sources import reading


@dataclass(frozen=True)
class Shown(Result):
    json: dict[str, object]
    parts: Callable[[], Parts] = list  # a song's tables and pictures
    lines: Iterable[str] | None = None  # or its bytes, if those were asked for
    disk: Listing | None = None  # or a whole disk, with the use of each of its clusters
    clusters: tuple[str | int, ...] = ()
    cluster_size: int = 0


class Description(dict[str, Any]):
    """What `show --json` prints. It cannot be changed, and also has the operation's `notes`."""

    notes: tuple[str, ...] = ()
    coded_notes: tuple[Message, ...] = ()

    def _refuse(self, *arguments: object, **options: object) -> NoReturn:
        raise TypeError("a description cannot be changed")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[object, ...]:
        return Description, (dict(self),)


@spelled_out
def describe(source: Path, **given: Unpack[ShowOptions]) -> Description:
    """Look inside a song, settings, a pattern or a disk."""
    shown = show(source, **given)
    description = Description(json.loads(json.dumps(shown.json)))
    description.notes, description.coded_notes = shown.notes, shown.coded_notes
    return description


@operation
@spelled_out
def show(
    source: Path,
    *,
    everything: bool = False,
    settings: bool = False,
    hex: bool = False,
    unknown: bool = False,
    registration: str | None = None,
    buttons: bool = False,
    pattern: str | None = None,
    block: str | None = None,
    part: int | None = None,
    **given: Unpack[ShowOptions],
) -> Shown:
    """Describe a disk, a file's bytes, or a file in its format's view or as a model gets it."""
    name = name_of_path(source)
    wanted = options.read(**given)
    is_for_a_model = wanted.kind or wanted.model or wanted.assigned
    numbers = user_input.numbers(registration, "expected.registrations") if registration else ()
    pattern, block = pattern and user_input.plain(pattern), block and user_input.word(block)
    details = Details(everything, numbers, buttons, pattern, block, part)
    asked = {option for option, value in details._asdict().items() if value and option != "all"}
    with about(name), report.on_success(name):
        if reading.is_whole_disk(name):
            if asked or is_for_a_model or unknown:
                raise UsageError("option-for-one-song", name=name)
            return _disk(opening.for_reading(name), hex, everything)
        roles = (format.role for format in detection.formats() if asked & set(format.show_options))
        file = reading.load(
            name, next(roles, Role.SETTINGS if unknown or settings else Role.PERFORMANCE)
        )
        piece = preparing.piece_of(file)
        format = piece.format
        if not asked <= set(format.show_options):
            raise FormatError("option-does-not-apply", format=format.noun)
        if hex or unknown:
            return Shown({}, lines=_bytes(file, unknown))
        view = view_of(piece, details)
        if is_for_a_model:
            view = _for_model(view, piece, wanted, everything)
        elif len(wanted.owned) == 1 and format.role is Role.PERFORMANCE and not format.show_options:
            view = _with_owners_model(view, piece, wanted, everything)
        return Shown(view.json, view.parts)


def view_of(piece: Piece, details: Details) -> View:
    format = piece.format
    own = next((each.view for each in INSTRUMENTS if format in each.formats), None)
    view = own()(piece, details) if own else None
    if view is None and format.is_song:
        view = usual_views.song_view(piece, details)
    view = view or usual_views.catalogue_view(piece)
    return view._replace(json={"format": format.name, **view.json})


def _for_model(view: View, piece: Piece, wanted: Request, everything: bool) -> View:
    request = settling.for_no_disk(wanted)
    assert request.model
    arranger = model_names.arranger(request.model, request)
    if own := arranger.view(piece, view, everything):
        report.forward(piece.told)
        return own
    with report.collecting() as told:
        made = preparing.arranged(piece, arranger)
    report.extend([*piece.told.notes, *told.notes])
    made.tell_losses()
    title = piece.file.title or title_places.title_in(piece.as_read.captions) or piece.file.name
    shown = usual_views.arrangement_view(
        made, made.source or piece.as_read, title, request.model.name
    )
    return shown._replace(json=view.json | shown.json)


def _with_owners_model(view: View, piece: Piece, wanted: Request, everything: bool) -> View:
    """Nobody asked for the owner's model, so its view follows the usual one and cannot fail."""
    try:
        with report.on_success():
            more = _for_model(view, piece, wanted, everything)
    except FormatError as error:
        report.note(error.cause)
        return view
    return View(more.json, lambda: chain(view.parts(), [""], more.parts()))


def _bytes(file: SongFile, only_unknown: bool) -> Iterable[str]:
    handler = detection.identify(file).handler
    if only_unknown:
        return hexdump.unknown(handler.record(file))
    if handler.has_fields(file) and handler.count_parts(file) == 1:
        return hexdump.labelled(handler.record(file))
    return hexdump.plain(file.data)


def _disk(disk: OpenDisk, hex: bool, everything: bool) -> Shown:
    found = listing(disk, digests=True)
    report.extend(row.damage for row in found.rows if row.damage)
    if hex:
        volume = disk.floppy
        end = volume.medium.size if everything else volume.geometry.data_start
        return Shown({}, lines=hexdump.plain(volume.medium.read(0, end)))
    facts = {"format": "image", **found.json(files=True)}
    if not isinstance(disk.store, Volume):
        return Shown(facts | {"container": "folder", "map": []}, disk=found)
    uses = _cluster_map(disk)
    facts |= {"container": disk.store.medium.container, "map": uses}
    return Shown(facts, disk=found, clusters=tuple(uses), cluster_size=disk.store.cluster_size)


def _cluster_map(disk: OpenDisk) -> list[str | int]:
    """For each cluster: a song's number, 'file', 'free', 'lost' or 'bad'."""
    volume, geometry = disk.floppy, disk.floppy.geometry
    uses: list[str | int] = [{FREE: "free", BAD: "bad"}.get(link, "lost") for link in volume.table]
    owners = {entry: song.number for entry, song in disk.owners().items()}
    for entry in volume.entries():
        for cluster in volume.chain(entry).clusters:
            uses[cluster] = owners.get(entry, "file")
    for sector in volume.unreadable(geometry.data_start, geometry.size):
        if geometry.cluster_of(sector) in geometry.cluster_range:
            uses[geometry.cluster_of(sector)] = "bad"
    return uses[2:]
