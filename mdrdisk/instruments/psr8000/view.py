"""`show` of a PSR-8000 catalogue."""

from mdrdisk.basics import report, text
from mdrdisk.display import console
from mdrdisk.display.console import Details, View
from mdrdisk.floppy.directory import short_name
from mdrdisk.formats.piece import Piece
from mdrdisk.instruments.psr8000 import mng


def view(piece: Piece, details: Details) -> View:
    if b"DISK    MNG" in piece.file.data[:16]:
        _, model, version, *_ = (*map(text.title_of, piece.file.data[:128].splitlines()), "", "")
        pairs = (("Format", "PSR-8000 disk marker"), ("Model", model), ("Version", version))
        return View({"model": model, "version": version}, lambda: [console.facts(*pairs)])
    catalogue = mng.parse(piece.file.data)
    if catalogue.fault:
        report.note("catalogue-partly-read", fault=catalogue.fault)
    top, count = catalogue.stated
    used = [(slot, block) for slot, block in enumerate(catalogue.blocks, 1) if block.used]
    songs = [
        {
            "number": number,
            "slot": slot,
            "title": block.title,
            "files": [short_name(block.name)],
            "smf": block.smf,
            "standard": block.standard,
            "channels": block.channels,
        }
        for number, (slot, block) in enumerate(used, 1)
    ]

    def parts() -> console.Parts:
        yield console.plain(f"PSR-8000 catalogue: MAX {top}, FILE {count}", "bold")
        rows = []
        for number, (slot, block) in enumerate(used, 1):
            marks = (block.standard or "-", block.smf, text.ranges(block.channels))
            rows.append((number, slot, block.title, short_name(block.name), *marks))
        headers = ("No", "Block", "Title", "File", "XG/GM", "Type", "Channels")
        yield console.table(headers, rows, right=(0, 1, 5), wrap=(2, 6))

    return View({"max": top, "file": count, "songs": songs}, parts)
