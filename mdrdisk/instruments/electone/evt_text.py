"""An EVT file as a listing that a player can edit. docs/evt-text.md describes it.

Whatever is unusual in the file is spelled out, so an unedited listing gives the same bytes.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from mdrdisk.basics import limits, report, text
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.instruments.electone import evt
from mdrdisk.midi import note_names
from mdrdisk.midi.events import require_length

VERSION = 1

_INTRODUCTION = f"""mdrdisk-evt {VERSION}
# An Electone performance. Each line is a time (minutes:seconds) and an event.
# A line with no time happens together with the line above it. For example:
#     0:12.500  registration 3
#               upper on C4 100
# C4 is middle C. Text after a # is a comment. When you have finished, run
#     mdrdisk convert THIS.txt NEW.evt
"""
_WORDS = {
    "start": evt.START,
    "clock": evt.CLOCK,
    "rhythm-start": evt.RHYTHM_START,
    "rhythm-stop": evt.RHYTHM_STOP,
    "next-song": evt.NEXT_SONG + b"\xf7",
}
_NAMES = {raw: word for word, raw in _WORDS.items()}
_PARTS = [part.lower().replace(" ", "") for part in evt.PARTS]
_VERBS = ("off", "on", "touch", "cc", "program", "pressure", "bend")
_REGISTRATION, _EXPRESSION = b"\xcf", b"\xbf\x0b"
_COMMENTS = {
    evt.BAR_SIGNAL: "bar signal",
    evt.ELECTONE_SYSEX + b"\x75\x42": "the current registration",
    evt.ELECTONE_SYSEX + b"\x78\x42": "the current registration",
    evt.OTHER_STOP: "rhythm stop, in its other form",
    evt.NEXT_SONG: "next song",
}
_TIME = re.compile(r"(?:([0-9]{1,9}):)?([0-9]{1,9})(?:[.,]([0-9]{1,3}))?")
_TITLE = re.compile(r'(?i)\s*title\s+(?:["“”„]([^"“”]*)["“”]\s*(?:#.*)?|([^"“”„\s].*))')


def _hex(data: bytes) -> str:
    return data.hex(" ").upper()


def _time(milliseconds: int) -> str:
    return f"{milliseconds // 60_000}:{milliseconds % 60_000 / 1000:06.3f}"


def write(song: evt.Evt) -> bytes:
    """CR LF and ASCII, which every Notepad shows."""
    return "\r\n".join((*_INTRODUCTION.split("\n"), *_lines(song), "")).encode()


def _lines(song: evt.Evt) -> Iterator[str]:
    if song.name is not None:
        escaped = re.sub(rb'[^ -~]|["\\]', lambda byte: b"\\x%02X" % byte[0][0], song.name)
        reading = "" if song.name.isascii() else f"  # {text.to_ascii(song.title)}"
        yield f'title "{escaped.decode()}"{reading}'
    if song.header != replace(song, header=evt.NEW_HEADER).measured().header:
        yield f"size {len(song.to_bytes())}  # if this changes, the header's lengths are corrected"
        for at in range(0, evt.HEADER, 16):
            yield f"header {_hex(song.header[at : at + 16])}"
    yield ""
    written, waits = 0, b""
    for now, raw, message in (*evt.tokens(song.stream), (song.milliseconds, b"", b"")):
        if raw.startswith((b"\xf3", b"\xf4")):
            waits += raw
            continue
        if waits != evt.wait_bytes(now - written):
            for _, wait, _ in evt.tokens(waits):
                yield f"{_time(written):>10}  raw {_hex(wait)}  # wait {evt.wait_of(wait)} ms"
                written += evt.wait_of(wait)
        written, waits = now, b""
        last = "end" if song.end == evt.END else f"end {_hex(song.end)}"
        last = last if song.name is not None else f"broken  # the file {song.damage}"
        yield f"{_time(now):>10}  {_describe(raw, message) if raw else last}"
    if song.name is None or song.tail != song.padded().tail:
        rest = song.tail.lstrip(evt.PADDING)
        yield f"padding {len(song.tail) - len(rest)}"
        for at in range(0, len(rest), 16):
            yield f"tail {_hex(rest[at : at + 16])}"


@lru_cache(maxsize=4096)
def _describe(raw: bytes, message: bytes) -> str:
    if raw in _NAMES:
        return _NAMES[raw]
    if not message or message[0] >= 0xF0:
        known = next((note for start, note in _COMMENTS.items() if raw.startswith(start)), "")
        if raw[0] == 0xF0 and raw == message:
            return f"sysex {_hex(raw)}  # {known}" if known else f"sysex {_hex(raw)}"
        return f"raw {_hex(raw)}  # {known or ('not understood' if any(raw) else 'filler')}"
    part, verb = _PARTS[message[0] & 15], _VERBS[(message[0] >> 4) - 8]
    if message.startswith(_REGISTRATION):
        words = f"registration {message[1] + 1}"
    elif message.startswith(_EXPRESSION):
        words = f"expression {message[2]}"
    elif verb in _VERBS[:3]:
        words = f"{part} {verb} {note_names.name_of(message[1])} {message[2]}"
    elif verb == "bend":
        words = f"{part} bend {message[1] + 128 * message[2] - 8192}"
    elif verb == "program":
        words = f"{part} program {message[1] + 1}"
    else:
        words = f"{part} {verb} {' '.join(map(str, message[1:]))}"
    return words if raw == message else f"{words} running"


def read(data: bytes) -> evt.Evt:
    reader = _Reader()
    source = text.decode_file(data).replace("\ufeff", "").rstrip("\x1a\0")
    for number, line in enumerate(re.split(r"\r*\n|\r", source), 1):
        try:
            reader.take(line)
        except FormatError as error:
            cause = error.cause.about(Message("thing.line", number=number))
            raise FormatError(cause, error.remedy) from None
    return reader.finish()


def _number(word: str, low: int, high: int, what: str) -> int:
    if not re.fullmatch(r"[-+]?[0-9]{1,9}", word) or not low <= int(word) <= high:
        raise FormatError("listing-number", what=Message(what), low=low, high=high, typed=word)
    return int(word)


def _bytes(words: list[str]) -> bytes:
    try:
        return bytes.fromhex("".join(words))
    except ValueError:
        raise FormatError("listing-hex") from None


def _values(words: list[str], *names: str) -> list[str]:
    if len(words) != len(names):
        code = "listing-values" if names else "listing-no-values"
        raise FormatError(code, names=list(map(Message, names)))
    return words


def _message(words: list[str]) -> bytes:
    head, *rest = words
    if head == "registration":
        (word,) = _values(rest, "expected.number")
        return _REGISTRATION + bytes((_number(word, 1, 128, head) - 1,))
    if head == "expression":
        return _EXPRESSION + bytes((_number(_values(rest, "expected.value")[0], 0, 127, head),))
    if head not in _PARTS:
        raise FormatError("listing-unknown-word", word=head)
    verb, *rest = rest or [""]
    if verb not in _VERBS:
        raise FormatError("listing-unknown-verb", verbs=_VERBS, word=head)
    status = 0x80 + 16 * _VERBS.index(verb) + _PARTS.index(head)
    if verb in _VERBS[:3]:
        note, strength = _values(rest, "expected.note", "expected.velocity")
        key = note_names.number_of(note)
        return bytes((status, key, _number(strength, 0, 127, "thing.the-velocity")))
    if verb == "cc":
        pair = _values(rest, "expected.controller", "expected.value")
        return bytes((status, *(_number(word, 0, 127, "thing.each-value") for word in pair)))
    (word,) = _values(rest, "expected.value")
    if verb == "bend":
        high, low = divmod(_number(word, -8192, 8191, verb) + 8192, 128)
        return bytes((status, low, high))
    first = 1 if verb == "program" else 0
    return bytes((status, _number(word, first, 127 + first, verb) - first))


class _Reader:
    def __init__(self) -> None:
        self.versioned = False

        self.header, self.stream, self.tail = bytearray(), bytearray(), bytearray()
        self.name = b""
        self.size: int | None = None
        self.padding: int | None = None
        self.ending, self.end_mark = "", evt.END
        self.now = self.running = 0

    def take(self, line: str) -> None:
        words = re.split(r"(?<![A-Ga-g])#|#(?![-0-9])", line, maxsplit=1)[0].lower().split()
        if not words:
            return
        head, *rest = words
        if not self.versioned:
            if head != "mdrdisk-evt":
                raise FormatError("listing-start", version=VERSION)
            if rest != [str(VERSION)]:
                raise FormatError("listing-version", found=" ".join(rest), version=VERSION)
            self.versioned = True
        elif head == "title":
            self._title(line)
        elif head == "header":
            self.header += _bytes(rest)
        elif head == "tail":
            self.tail += _bytes(rest)
        elif head == "size":
            self.size = _number(_values(rest, "expected.number")[0], 0, limits.FILE_BYTES, head)
        elif head == "padding":
            self.padding = _number(_values(rest, "expected.number")[0], 0, limits.FILE_BYTES, head)
        elif self.ending:
            raise FormatError("listing-after-end", ending=self.ending)
        elif head[0].isdigit():
            self._wait_until(head)
            self._event(rest)
        else:
            self._event(words)

    def _title(self, line: str) -> None:
        found = _TITLE.fullmatch(line.rstrip())
        if not found:
            raise FormatError("listing-title")
        title = (found[2] if found[1] is None else found[1]).replace("\t", " ")
        ascii_title = title if title.isascii() else text.to_ascii(title)
        if not text.looks_like(title, ascii_title):  # the file's code page may be a wrong guess
            report.note("title-read-as", title=title, short=ascii_title)
        escape = rb"(?i)\\x([0-9a-f]{2})"
        self.name = re.sub(escape, lambda code: bytes((int(code[1], 16),)), ascii_title.encode())
        if len(self.name) > 256:
            raise FormatError("listing-title-long")

    def _wait_until(self, word: str) -> None:
        found = _TIME.fullmatch(word)
        if not found or (found[1] and int(found[2]) > 59):
            raise FormatError("listing-time", word=word)
        seconds = int(found[1] or 0) * 60 + int(found[2])
        then = seconds * 1000 + int((found[3] or "").ljust(3, "0"))
        if then < self.now:
            raise FormatError("listing-time-backward", word=word, now=_time(self.now))
        if len(self.stream) + (then - self.now) // 5461 > limits.FILE_BYTES:
            require_length(then / 1000)
        self.stream += evt.wait_bytes(then - self.now)
        self.now = then

    def _event(self, words: list[str]) -> None:
        if not words:
            raise FormatError("listing-event-absent")
        head, *rest = words
        if head in ("end", "broken"):
            self.end_mark = _bytes(rest) if re.fullmatch("f2( [01].)?", " ".join(rest)) else evt.END
            _values(rest if self.end_mark == evt.END else [])
            self.ending = head
        elif head in _WORDS:
            _values(rest)
            self.stream += _WORDS[head]
        elif head in ("raw", "sysex"):
            self._raw(head, _bytes(rest))
        else:
            omit = words[-1] == "running" and bool(rest)
            message = _message(words[:-1] if omit else words)
            self.stream += message[1:] if omit and message[0] == self.running else message
            self.running = message[0]

    def _raw(self, head: str, raw: bytes) -> None:
        if head == "sysex" and not re.fullmatch(rb"\xf0[\0-\x7f]*\xf7", raw):
            raise FormatError("listing-sysex")
        if not raw or (raw[0] in (0xF3, 0xF4) and len(raw) != raw[0] - 0xF1):
            raise FormatError("listing-raw")
        self.now += evt.wait_of(raw)
        self.running = raw[0] if 0x80 <= raw[0] < 0xF0 else self.running
        self.stream += raw

    def finish(self) -> evt.Evt:
        if not self.ending:
            raise FormatError("listing-end-absent")
        if len(self.header) not in (0, evt.HEADER):
            raise FormatError("listing-header-size", count=len(self.header), header=evt.HEADER)
        name = self.name if self.ending == "end" else None
        tail = evt.PADDING * (self.padding or 0) + self.tail
        song = evt.Evt(
            bytes(self.header) or evt.NEW_HEADER, bytes(self.stream), name, tail, self.end_mark
        )
        if self.padding is None and not tail:
            song = song.padded()
        return song if self.header and len(song.to_bytes()) == self.size else song.measured()
