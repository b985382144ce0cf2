"""A stick's index for printing."""

import html
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import NamedTuple

from mdrdisk.basics import text
from mdrdisk.sticks.ledger import DiskRecord

MARK = '<meta name="generator" content="mdrdisk">'
LANGUAGE: ContextVar[str] = ContextVar("language", default="")
"""That of the page which asked for the work. Without one, an index keeps the language it has."""


class _Words(NamedTuple):
    heading: str
    untitled: str


_WORDS = {
    "en": _Words("Song index", "(no title)"),
    "de": _Words("Verzeichnis der Stücke", "(ohne Titel)"),
    "ja": _Words("ソング一覧", "(タイトルなし)"),
}

# A source that has no room beside its title goes below it whole. Only a name that is wider than
# its column is ever broken.
_STYLE = """
body { font: 11pt/1.35 system-ui, sans-serif; margin: 1.5em; color: #111; background: #fff }
main { columns: 24em; column-gap: 2.5em }
table, thead, tbody, th { display: block }
table { margin-bottom: 1.2em; break-inside: avoid; overflow-wrap: break-word }
thead { border-bottom: 2px solid; break-after: avoid }
tr { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 .6em; break-inside: avoid }
th, td { padding: 0; min-width: 0; max-width: 100% }
th { text-align: left; font-size: 1.15em }
th + th { font-weight: normal }
tbody tr { padding: .1em .4em .1em 2.6em }
tbody tr:nth-child(even) { background: #f0f0f0 }
td:first-child { width: 2em; margin-left: -2.6em; text-align: right; font-weight: bold }
td:last-child { margin-left: auto; font-size: .75em; color: #555 }
@media print { body { margin: 0; font-size: 9.5pt } }
"""


def _escaped(value: str) -> str:
    return html.escape(text.printable(value))


def source_name(source: str) -> str:
    return source.replace("\\", "/").rpartition("/")[2]


def as_bytes(
    disks: Iterable[DiskRecord], shown: Callable[[str], str], language: str
) -> Iterator[bytes]:
    """`shown` gives what the emulator's display calls a disk."""
    language = language if language in _WORDS else "en"
    words = _WORDS[language]
    yield f"""<!DOCTYPE html>
<html lang="{language}">
<meta charset="utf-8">
{MARK}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{words.heading}</title>
<style>{_STYLE}</style>
<h1>{words.heading}</h1>
<main>
""".encode()
    for disk in (disk for disk in disks if disk.songs):
        heads = filter(None, dict.fromkeys((shown(disk.name), disk.album)))
        heading = "".join(f"<th>{_escaped(each)}</th>" for each in heads)
        lines = [f"<table>\n<thead><tr>{heading}</tr></thead>\n<tbody>"]
        for row in disk.songs:
            cells = (str(row.number), row.title or words.untitled, source_name(row.source))
            lines.append(f"<tr><td>{'</td><td>'.join(map(_escaped, cells))}</td></tr>")
        yield "\n".join((*lines, "</tbody>\n</table>\n")).encode()
    yield b"</main>\n</html>\n"
