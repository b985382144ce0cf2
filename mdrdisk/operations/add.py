import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path as FilePath

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import UsageError
from mdrdisk.disks import disk_kinds, opening
from mdrdisk.disks.instrument import Shape, Wishes
from mdrdisk.disks.song import Song
from mdrdisk.model.target import Assign
from mdrdisk.operations.arguments import Path, names
from mdrdisk.operations.ls import Listing, listing
from mdrdisk.operations.result import Result, operation
from mdrdisk.sources import adding, purpose
from mdrdisk.storage import saving

__all__ = ["Added", "Song", "add"]


@dataclass(frozen=True)
class Added(Result):
    songs: tuple[Song, ...]
    files: tuple[str, ...]  # those that were copied raw
    is_new: bool  # the disk was created for them
    disk: Listing


@operation
def add(
    image: Path,
    sources: Path | Iterable[Path],
    *,
    at: int | None = None,
    replace: bool = False,
    title: str | None = None,
    smf0: bool = False,
    midi: bool = False,
    raw: bool = False,
    kind: str | None = None,
    mine: bool = False,
    assign: Assign = None,
    as_is: bool = False,
    size: str | None = None,
    force: bool = False,
    version: str | None = None,
    dry_run: bool = False,
) -> Added:
    """Put songs on a disk, all of them or none. The disk is created if need be."""
    if raw and (at is not None or title is not None or smf0 or assign):
        raise UsageError("raw-takes-no-options")
    name, size = os.fspath(image), size and user_input.size(size)
    wanted = purpose.read(kind, mine=mine, midi=midi, assign=assign, as_is=as_is)
    saving.require_ordinary_name(FilePath(name))
    incoming = adding.Incoming(names(sources), name, wanted, raw=raw)

    def shape() -> Shape:
        kind, model = wanted.for_new_disk(incoming.home, is_image=opening.must_be_image(name))
        return disk_kinds.shape(kind, size, model)

    with opening.for_writing(name, shape, version=version, dry_run=dry_run).saving() as disk:
        present = disk.instrument
        is_other_kind = wanted.kind and wanted.kind.kind != present.kind
        if (is_other_kind and not present.can_change_kind) or size not in (None, "", disk.size):
            raise UsageError("disk-exists-already", name=name, kind=present.kind, size=disk.size)
        made = incoming.shape_for(disk) if wanted.model or not raw else None
        songs, copied, is_new = [], [], disk.blank is not None
        if raw:
            copied = adding.add_raw(disk, incoming, replace=replace, force=force)
        else:
            wishes = Wishes(title, smf0, midi)
            songs = adding.add_songs(disk, incoming, wishes, at=at, replace=replace, force=force)
        listed = listing(disk, measure=False)
        if made and made.model:
            listed = listed._replace(instrument=made.name, capacity=made.capacity)
        return Added(tuple(songs), tuple(copied), is_new, listed)
