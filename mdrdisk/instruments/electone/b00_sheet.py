"""An Electone's registrations as a sheet to print.

The words are in b00_sheet.json, where the German and the Japanese are model-translated.
"""

import html
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from mdrdisk.basics import text
from mdrdisk.formats import field_copying, fields
from mdrdisk.formats.field_values import Value
from mdrdisk.instruments.electone import b00, b00_fields
from mdrdisk.instruments.electone.b00_panel import (
    FLUTE_PARTS,
    Panel,
    PanelReader,
    PanelSection,
    PanelSetting,
)

_LOUDEST, _LONGEST_DRAWBAR = 24, 7
_LAID_OUT_FOR = "EL-90"


@dataclass
class _Entry:
    """The registrations that are printed as one."""

    panel: Panel
    numbers: list[int] = field(default_factory=list)
    records: set[bytes | None] = field(default_factory=set)


def sheet(data: bytes, title: str, language: str = "en") -> bytes:
    """Return a B00's registrations as a page of HTML that needs no other file.

    Registrations that would look the same are printed once. The page has no script, and its one
    style element is the same for every file and language. A model that is not decoded raises
    FormatError. A damaged file is printed as far as it can be read, under a warning.
    """
    file = b00.parse(data)
    record = b00_fields.record(file)
    decoded = fields.decode(record.layout, data)
    file.note_faults()
    languages = json.loads(_beside(".json"))
    language = language if language in languages else "en"
    words = languages[language]
    entries = _entries(record, decoded, words)
    lines = [
        "<!DOCTYPE html>",
        f'<html lang="{language}">',
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        '<meta http-equiv="Content-Security-Policy"'
        " content=\"default-src 'none'; style-src 'unsafe-inline'\">",
        _tag("title", title.strip() or words["sheet"]),
        f"<style>{_beside('.css')}</style>",
        *_header(file, title, decoded.get("shift_order", []), bool(entries), words),
        "<main>",
        *_articles(entries, words),
        "</main>",
        *(_footer(file, words) if entries else ()),
        "</html>\n",
    ]
    return "\n".join(lines).encode()


def _beside(extension: str) -> str:
    return Path(__file__).with_suffix(extension).read_text(encoding="utf-8")


def _entries(record: fields.FieldMap, decoded: Value, words: Mapping[str, str]) -> list[_Entry]:
    """Gather the registrations that look the same, in the order of their first numbers."""
    registrations = decoded.get("registration", [])
    reader = PanelReader(words, decoded.get("user_voice", []))
    # The smaller models save no user flutes, but that does not prove that they have no flutes.
    has_flutes = "user_flute" in decoded or any(
        registration[part]["on"] for registration in registrations for part in FLUTE_PARTS
    )
    entries: dict[Panel, _Entry] = {}
    for number, registration in enumerate(registrations, 1):
        sections = reader.panel(registration)
        panel = tuple(each for each in sections if has_flutes or each.name not in FLUTE_PARTS)
        entry = entries.setdefault(panel, _Entry(panel))
        entry.numbers.append(number)
        entry.records.add(field_copying.stored(record, f"registration.{number}"))
    return list(entries.values())


def _tag(name: str, content: str, kind: str = "") -> str:
    """Return an element whose content stays text. All text reaches the page through here."""
    attribute = f' class="{kind}"' if kind else ""
    return f"<{name}{attribute}>{html.escape(text.printable(content))}</{name}>"


def _header(
    file: b00.B00,
    title: str,
    shift_order: Sequence[int],
    has_entries: bool,
    words: Mapping[str, str],
) -> Iterator[str]:
    yield "<header>"
    yield _tag("h1", title.strip() or words["sheet"])
    yield _tag("p", f"{words['sheet']} · Electone {file.model_name}", "model")
    if file.faults:
        yield _tag("p", words["damaged"], "warning")
    if shift_order:
        yield _tag("p", f"Registration Shift: {' → '.join(map(str, shift_order))}", "shift")
    if has_entries:
        yield _tag("p", words["key"], "key")
    else:
        yield _tag("p", words["empty"], "empty")
    yield "</header>"


def _footer(file: b00.B00, words: Mapping[str, str]) -> Iterator[str]:
    yield "<footer>"
    if file.model_name != _LAID_OUT_FOR:
        yield _tag("p", words["other_model"].format(model=file.model_name), "fewer")
    yield _tag("p", words["ranges"])
    yield _tag("p", words["names"])
    yield "</footer>"


def _articles(entries: Sequence[_Entry], words: Mapping[str, str]) -> Iterator[str]:
    """Yield each entry's panel, compared with the one that is printed before it."""
    for entry, earlier in zip(entries, [*entries[:1], *entries], strict=False):
        yield "<article>"
        yield _tag("h2", _heading(entry.numbers, words))
        if len(entry.records) > 1:
            yield _tag("p", words["unshown"], "unshown")
        yield '<div class="panel">'
        for section, before in zip(entry.panel, earlier.panel, strict=True):
            yield from _section(section, before)
        yield "</div>\n</article>"


def _heading(numbers: Sequence[int], words: Mapping[str, str]) -> str:
    *others, last = text.ranges(numbers).replace("-", "–").split(", ")
    listed = words["and"].join((words["comma"].join(others), last)) if others else last
    return words["one" if len(numbers) == 1 else "several"].format(numbers=listed)


def _section(section: PanelSection, before: PanelSection) -> Iterator[str]:
    """Yield one box of the panel. A condition at rest is shown only if it has just gone back."""
    yield f'<section class="{section.name}{" silent" if section.silent else ""}">'
    yield _tag("h3", section.heading)
    shown = (each for each in section.settings if not each.at_rest or _undoes(each, before))
    for kind, settings in groupby(shown, lambda setting: setting.kind):
        yield f'<dl class="{kind}">'
        yield from (_setting(setting, setting not in before.settings) for setting in settings)
        yield "</dl>"
    yield "</section>"


def _undoes(setting: PanelSetting, before: PanelSection) -> bool:
    return any(each.label == setting.label and not each.at_rest for each in before.settings)


def _setting(setting: PanelSetting, changed: bool) -> str:
    value = _tag("strong" if changed else "span", setting.value)
    return f"<div>{_tag('dt', setting.label)}<dd>{_gauge(setting)}{value}</dd></div>"


def _gauge(setting: PanelSetting) -> str:
    """Draw a volume or a drawbar. Printers leave out backgrounds, but not drawings."""
    if setting.kind == "volume":
        width, height = _LOUDEST, 4
        filled = f'width="{setting.value}" height="{height}"'
    elif setting.kind == "drawbar":
        width, height = 2, _LONGEST_DRAWBAR
        filled = f'width="{width}" height="{setting.value}"'
    else:
        return ""
    frame = f'viewBox="0 0 {width} {height}" preserveAspectRatio="none" aria-hidden="true"'
    return f"<svg {frame}><rect {filled}/></svg>"
