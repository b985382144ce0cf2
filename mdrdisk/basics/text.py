"""Text from disks and users: decoding it, and making it safe to show, store and compare."""

import codecs
import re
import unicodedata
from collections.abc import Sequence

CODE_PAGES = ("cp1252", "cp932", "mac_roman", "cp1250", "cp1251", "cp850", "gbk", "cp950", "cp949")
"""Those that Windows and older Macs save text in, for a reader who has a way to tell which."""

_UNPRINTABLE = "[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]"
_BY_LEAD_BYTE = ((0x84, "K"), (0xA0, "J"), (0xE0, "h"), (0x100, "r"))
_LATIN_1_SIGNS = bytes(range(0xA0, 0x100)).decode("latin-1")
_KANJI = "[\u3005\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]"
_KANA = "[\u3041-\u30fa\uff66-\uff9d]"
_SLIGHT = ("Pd", "Pi", "Pf", "Cf", "Lm", "Sm", "Po")  # dashes, quotes and invisible signs
_TWINS = str.maketrans("АЕКМОТаео", "AEKMOTaeo")  # Cyrillic letters that are spelled as they look
_BREAKS = "[\t-\r\x85\u2028\u2029]+"
_RESERVED_ON_WINDOWS = r"(?i)(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)"


def decode(raw: bytes, western: str = "cp1252") -> str:
    """Read bytes that may be UTF-8, Shift-JIS or a Western code page."""
    try:
        return raw.decode()
    except UnicodeDecodeError:
        pass
    if _is_japanese(raw):
        return raw.decode("cp932")
    try:
        return raw.decode(western)
    except UnicodeDecodeError:
        return raw.decode("latin-1")


def decode_file(data: bytes) -> str:
    """A text file as editors save it: UTF-8, UTF-16 or UTF-32, marked or not, or a code page."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if 0 in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        lines = data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
        return "".join(map(decode, lines))


def _is_japanese(raw: bytes) -> bool:
    """Much Western text is also valid Shift-JIS, so ask for more than validity."""
    try:
        text = raw.decode("cp932")
    except UnicodeDecodeError:
        return False
    # One mark per character: K for kana, J for a common kanji, h for half-width kana.
    # Accented Latin letters come out as rare kanji (r), and curly quotes as J beside a letter.
    marks = ""
    for character in text:
        lead = character.encode("cp932", "replace")[0]
        if lead < 0x80:
            marks += "a" if character.isalpha() else " "
        else:
            marks += next(mark for below, mark in _BY_LEAD_BYTE if lead < below)
    return re.search(r"K|hhh|JJ|(?<![aJr])r*Jr*(?![aJr])", marks) is not None


def utf16_order(raw: bytes) -> str:
    """'utf-16-be' or 'utf-16-le' for text with a byte-order mark or a zero in every pair."""
    if raw.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF16_LE)):
        return "utf-16-be" if raw[0] == 0xFE else "utf-16-le"
    if 0 in raw and re.fullmatch(rb"(\0[ -\xff]){2,}\0*", raw):
        return "utf-16-be"
    return "utf-16-le" if 0 in raw and re.fullmatch(rb"([ -\xff]\0){2,}\0*", raw) else ""


def title_of(raw: bytes) -> str:
    """A stored title as one line of text. Padding alone gives the empty string."""
    if raw.isascii() and 0 not in raw:
        return raw[:1024].decode().strip()
    order = utf16_order(raw)
    title = raw[:1024].decode(order, "ignore") if order else decode(raw[:1024])
    return " ".join(filter(None, title.lstrip("\ufeff").split("\0"))).strip()


def printable(text: str) -> str:
    """One line that cannot steer a terminal."""
    if text.isprintable():
        return text
    return re.sub(_UNPRINTABLE, "?", re.sub(_BREAKS, " ", text))


def has_kanji(text: str) -> bool:
    return not text.isascii() and re.search(_KANJI, text) is not None


def needs_kana(text: str) -> bool:
    """Whether it has kanji that are surely Japanese. We know only their Chinese readings."""
    return has_kanji(text) and re.search(_KANA, text) is not None


def _transliterated(text: str) -> str:
    text = printable(text)
    if not text.isascii():
        from anyascii import anyascii

        text = printable(anyascii(unicodedata.normalize("NFC", text)))
    return text.strip()


def to_ascii(text: str) -> str:
    """Printable ASCII, transliterated. In a Japanese text, each kanji becomes a question mark."""
    if text.isascii() and text.isprintable():  # as nearly every title is
        return text.strip()
    return _transliterated(re.sub(_KANJI, "?", text) if needs_kana(text) else text)


def looks_like(text: str, spelled: str) -> bool:
    """Whether the two differ only in what a reader hardly sees, such as a kind of space or dash."""

    def seen(words: str) -> list[str]:
        signs = unicodedata.normalize("NFKC", printable(words).replace("´", "'"))
        plain = (to_ascii(c) if unicodedata.category(c) in _SLIGHT else c for c in signs)
        return "".join(plain).translate(_TWINS).split()

    return text == spelled or seen(text) == seen(spelled)


def to_encoding(text: str, encoding: str, avoided: str = "") -> str:
    """What the encoding lacks is transliterated, and so are the `avoided` characters."""

    def spelled(sign: str) -> str:
        if sign.encode(encoding, "ignore") and sign not in avoided:
            return sign
        if is_japanese and has_kanji(sign):
            return "?"
        return " " if sign.isspace() else to_ascii(sign)

    is_japanese = needs_kana(text)
    return "".join(map(spelled, unicodedata.normalize("NFC", printable(text)))).strip()


def to_shift_jis(text: str) -> str:
    return to_encoding(text, "cp932", avoided=_LATIN_1_SIGNS)


def fold(text: str) -> str:
    """A form for comparing that ignores case, accents and spacing."""
    if not text.isascii():
        text = _transliterated(text) or text
    return " ".join(text.casefold().split())


def natural(name: str) -> tuple[list[str | int], str]:
    """A sort key that puts 2 before 10."""
    parts = re.split(r"([0-9]{1,30})", name.casefold())
    return [int(part) if index % 2 else part for index, part in enumerate(parts)], name


def whole_number(text: str) -> int | None:
    """The value of a string of plain digits."""
    return int(text) if text.isascii() and text.isdigit() and len(text) < 16 else None


def split_name(name: str) -> tuple[str, str]:
    """The stem, and the extension in lower case with its dot."""
    stem, dot, extension = name.rpartition(".")
    return (stem, dot + extension.lower()) if stem and "/" not in extension else (name, "")


def file_name(text: str) -> str:
    """A single path component that is legal on Windows, macOS and Linux."""
    name = re.sub(r'[<>:"/\\|?*]', "_", printable(text)).strip().rstrip(". ")
    if len(name.encode()) > 180:
        stem, extension = split_name(name)
        name = stem.encode()[:160].decode(errors="ignore") + extension[:5]
    return f"_{name}" if not name or re.match(_RESERVED_ON_WINDOWS, name) else name


def count(number: int, noun: str) -> str:
    """'1 song', '2 songs'."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def clock(seconds: float) -> str:
    """'3:07'."""
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes}:{rest:02}"


def size(number: int) -> str:
    """'512 B', '1,423 KB'."""
    if number >= 100 << 20:
        return f"{number >> 20:,} MB"
    return f"{number} B" if number < 1024 else f"{round(number / 1024):,} KB"


def first_few(names: Sequence[str], most: int | None) -> str:
    """'a, b and 3 more'. With None, all of them."""
    if most is None or len(names) <= most:
        return ", ".join(names)
    return f"{', '.join(names[:most])} and {len(names) - most} more"


def ranges(numbers: Sequence[int]) -> str:
    """'1-3, 10' for ascending numbers."""
    spans: list[list[int]] = []
    for number in numbers:
        if spans and spans[-1][1] == number - 1:
            spans[-1][1] = number
        else:
            spans.append([number, number])
    return ", ".join(str(low) if low == high else f"{low}-{high}" for low, high in spans)
