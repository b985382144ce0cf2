"""Which layout a stick has already, and which one it is to get."""

import os
import re
from contextlib import suppress
from pathlib import Path

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import UsageError, about
from mdrdisk.changes import index_files
from mdrdisk.computer import saving
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.store import FOLDER
from mdrdisk.disks import opening
from mdrdisk.floppy import gotek
from mdrdisk.lookup import disk_kinds
from mdrdisk.sources import disk_search
from mdrdisk.sticks import ff_cfg, ledger
from mdrdisk.sticks.emulators import LAYOUTS, AlbumFolders, Folders, Indexed, Layout, SongFolders
from mdrdisk.sticks.ledger import Ledger


def choose(out: str, emulator: str | None, hfe: bool, kind: type[InstrumentDisk] | None) -> Layout:
    """With no emulator named, the one that the stick is already laid out for."""
    saving.require_ordinary_name(Path(out))
    with about(out):
        last = last_wish(out)
        kind = kind or (None if emulator else disk_kinds.find(str(last.request.get("kind"))))
        kind = kind or (None if emulator else _kind_of_folders(out))
        if kind and FOLDER in kind.sizes:
            if emulator or hfe:
                raise UsageError("song-folders-need-no-emulator")
            return (AlbumFolders if kind.is_named_by_album else SongFolders)(out, hfe)
        name = user_input.word(emulator) if emulator else in_use(out)
        if not name:
            name, hfe = last.emulator or "flashfloppy", hfe or last.hfe
        if name not in LAYOUTS:
            raise UsageError("expected-emulator", emulators=LAYOUTS, typed=emulator)
        return LAYOUTS[name](out, hfe)


def of_stick(folder: str) -> Layout:
    """Return the layout that a stick has now."""
    return choose(folder, emulator=None, hfe=False, kind=None)


def last_wish(out: str) -> Ledger:
    """Return what the ledger says of the whole stick. Whoever needs more of it reports a fault."""
    with suppress(ValueError, TypeError):
        return ledger.parse(index_files.header_of(Path(out)), ())
    return Ledger()


def _kind_of_folders(out: str) -> type[InstrumentDisk] | None:
    """An album beside an emulator's disks is more likely the owner's own copy of some songs."""
    folders = SongFolders(out, hfe=False).existing()[:1]
    kind = next((type(opening.for_reading(folder).instrument) for folder in folders), None)
    return None if kind and kind.is_named_by_album and in_use(out) else kind


def in_use(out: str) -> str:
    """The emulator that it is laid out for. Empty if nothing on it says."""
    dump = Path(out) if os.path.isfile(out) else Path(out, "stick.img")
    if dump.is_file() and (disk_search.is_dump(str(dump)) or dump.stat().st_size == gotek.STRIDE):
        return "gotek"
    indexed, config = Indexed(out, hfe=False), ff_cfg.Config(Path(out))
    images = [os.path.basename(path) for path in indexed.existing()]
    numbered = 2 * sum(map(indexed.can_reach, images)) > len(images)
    could_be_indexed = config.prefix or "nav-mode" not in config.settings
    is_indexed = config.mode == "indexed" or (config.mode == "unknown" and not images)
    if is_indexed or (numbered and could_be_indexed):
        return "indexed"
    folders = Folders(out, hfe=False).existing()
    if folders and not images and not config.path.exists():
        return "folders"
    is_by_names = config.mode == "slots" or config.settings.get("nav-mode") == "native"
    return "flashfloppy" if images or is_by_names else ""


def loses_sight(old: Path, new: Path) -> bool:
    """Whether an emulator that goes by numbers finds a disk under one name and not the other."""
    emulator = in_use(str(old.parent))
    if emulator not in ("indexed", "folders"):
        return False
    pattern = re.compile(LAYOUTS[emulator](str(old.parent), False).pattern, re.IGNORECASE)
    return bool(pattern.fullmatch(old.name)) and not pattern.fullmatch(new.name)
