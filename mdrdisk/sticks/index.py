"""The three files that list a stick's songs: for printing, for a spreadsheet, and the ledger."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path

from mdrdisk.basics import report, text
from mdrdisk.basics.errors import FormatError, about
from mdrdisk.changes import history, index_files
from mdrdisk.changes.change import Change
from mdrdisk.changes.index_files import JOURNAL, LEDGER
from mdrdisk.computer import held_files, saving
from mdrdisk.sticks import index_csv, index_page, journal, ledger, old_ledgers
from mdrdisk.sticks.emulators import Layout
from mdrdisk.sticks.ledger import Ledger, Row


def was_packed(folder: str) -> bool:
    return index_files.is_stick(Path(folder))


def read(layout: Layout) -> tuple[Ledger, set[Row]]:
    """Return the ledger, with what a killed command had begun; and the songs that it was about."""
    return journal.read_into(_read_ledger(layout.index_path(LEDGER)), layout.index_path(JOURNAL))


def _read_ledger(path: Path) -> Ledger:
    if not path.exists():
        return Ledger()
    with (
        about(path),
        suppress(ValueError, TypeError, LookupError, RecursionError),
        held_files.open_to_read(path) as file,
    ):
        header = json.loads(file.readline(index_files.LONGEST_HEADER))
        lines = (json.loads(line) for line in file if line.strip())
        if header[ledger.MARK] == ledger.FORMAT:
            return ledger.parse(header, lines)
        if header[ledger.MARK] in old_ledgers.FORMATS:
            return old_ledgers.parse(header, lines)
    raise FormatError("index-damaged", file=path)


def _is_foreign(path: Path) -> bool:
    """Whether a file with an index's name was never one of ours."""
    if not path.exists():
        return False
    with about(path), held_files.open_to_read(path) as file:
        head = text.decode_file(file.read(1024))
    words = re.sub("[;\t]", ",", head.replace('"', "").lower())
    return index_page.MARK not in head and not words.startswith(",".join(index_csv.FIRST_COLUMNS))


def _path_for(layout: Layout, extension: str) -> Path:
    path = layout.index_path(extension)
    return path.with_stem(f"mdrdisk-{path.stem}") if _is_foreign(path) else path


def require_free(layout: Layout) -> None:
    """An index is often still open in a spreadsheet."""
    indexes = [layout.index_path(extension) for extension in (".csv", ".html", LEDGER)]
    for path in (*indexes, *(path.with_stem(f"mdrdisk-{path.stem}") for path in indexes)):
        with about(path):
            held_files.require_free(path)


def page_of(layout: Layout, record: Ledger) -> Iterator[bytes]:
    present = (disk for disk in record.disks if not disk.is_gone)
    return index_page.as_bytes(present, layout.shown, record.language)


def _made_once(pieces: Iterator[bytes]) -> saving.Content:
    """Joining the pieces would take their memory twice."""
    return list(pieces).copy


def _for_people(layout: Layout, record: Ledger) -> dict[Path, saving.Content]:
    present = [disk for disk in record.disks if not disk.is_gone]
    return {
        _path_for(layout, ".csv"): _made_once(index_csv.as_bytes(present)),
        _path_for(layout, ".html"): _made_once(page_of(layout, record)),
    }


def stale(layout: Layout, record: Ledger) -> list[Path]:
    indexes = _for_people(layout, record).items()
    return [path for path, data in indexes if history.digest_of(path) != history.digest(data)]


def _keep_edited(path: Path) -> None:
    suffixes = (f"(yours {n})" if n > 1 else "(yours)" for n in count(1))
    names = (path.with_stem(f"{path.stem} {suffix}") for suffix in suffixes)
    kept = next(name for name in names if not name.exists())
    with about(path):
        held_files.rename(path, kept)
    report.note("index-edited", path=path, name=kept.name)


def keep_for_undo(layout: Layout, record: Ledger) -> None:
    """Put the three in the step before an old disk changes, in case the step is cut short.

    If `undo` brought back only the disks, their songs would pass for the owner's own edits.
    What the files will hold is not known yet, so `write` enters them a second time.
    """
    if (path := layout.index_path(LEDGER)).exists():
        indexes = (_path_for(layout, extension) for extension in (".csv", ".html"))
        unedited = (each for each in indexes if history.digest_of(each) in (None, *record.indexes))
        layout.change.remember(dict.fromkeys([path, *unedited], b""))


def write(layout: Layout, record: Ledger, change: Change | None) -> list[Path]:
    """Write whichever of the three differs, and return the paths of the two for people.

    An index that its owner has written in is first given another name. Our own old ones go before
    the ledger changes, so that no crash leaves one which the ledger does not know.
    """
    indexes, path = _for_people(layout, record), layout.index_path(LEDGER)
    ours, record.indexes = record.indexes, list(map(history.digest, indexes.values()))
    files: dict[Path, saving.Content] = {}
    if history.digest_of(path) != history.digest(data := _made_once(ledger.as_bytes(record))):
        files[path] = data
    for (each, content), digest in zip(indexes.items(), record.indexes, strict=True):
        if (found := history.digest_of(each)) != digest:
            files[each] = content
            if found not in (None, *ours):
                _keep_edited(each)
    for each in files:
        saving.require_writable(each)
    if change and files:
        change.remember(files)
    with about(path):
        for each in files.keys() - {path}:
            held_files.delete(each, missing_ok=True)
        for each, content in files.items():
            saving.write_checked(each, content)
        held_files.delete(layout.index_path(JOURNAL), missing_ok=True)
    return list(indexes)
