"""How a field's stored number or bytes appear to the user, and what may be typed for it."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from mdrdisk.basics import text
from mdrdisk.basics.errors import FormatError
from mdrdisk.basics.messages import Message
from mdrdisk.basics.user_input import plain

Value = Any  # a number, a bool, a string or a list of them: whatever JSON can hold


class Codec(Protocol):
    def decode(self, stored: int, size: int) -> Value: ...
    def encode(self, typed: str, stored: int, size: int) -> int:
        """The new stored number. `stored` is the present one, and `size` counts its bytes."""


def expected(code: str, typed: str, **values: object) -> FormatError:
    """`code` and `values` say what was expected."""
    return FormatError("expected-value", what=Message(code, **values), typed=typed)


def squeeze(word: str) -> str:
    """Letter case, spaces, hyphens and the feet mark do not matter in a name."""
    return re.sub(r"[\s_'’]|(?<=.)-", "", plain(word).casefold())


def items(typed: str) -> list[str]:
    return [] if squeeze(typed) == "none" else re.findall(r"[^\s,;]+", plain(typed))


def number_named(typed: str, names: Mapping[int, str]) -> int | None:
    """None for a number, or for a word that is none of the names."""
    if squeeze(typed).isdigit():
        return None
    found = [number for number, name in names.items() if squeeze(name) == squeeze(typed)]
    if len(found) > 1:
        raise FormatError("ambiguous-name", typed=typed, numbers=found)
    return found[0] if found else None


def show(value: Value) -> str:
    """A value as it would be typed."""
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, list | tuple):
        return ",".join(map(show, value)) or "none"
    return str(value)


class Number:
    """shown = (stored * `sign` + `add`) / `divide`. A negative `low` means two's complement."""

    def __init__(self, low: int, high: int, add: int = 0, divide: int = 1, sign: int = 1) -> None:
        self.low, self.high, self.add, self.divide, self.sign = low, high, add, divide, sign

    def decode(self, stored: int, size: int) -> Value:
        if self.low < 0 and stored >> 8 * size - 1:
            stored -= 1 << 8 * size
        value = stored * self.sign + self.add
        return value if self.divide == 1 else value / self.divide

    def encode(self, typed: str, stored: int, size: int) -> int:
        figure = plain(typed).replace(",", ".")
        value = float(figure) if re.fullmatch(r"[-+]?[0-9]{1,9}(\.[0-9]{1,2})?", figure) else None
        if value is None or not self.low <= value <= self.high or round(value * self.divide, 6) % 1:
            code = "expected.whole-number" if self.divide == 1 else "expected.steps"
            raise expected(code, typed, step=1 / self.divide, low=self.low, high=self.high)
        return (round(value * self.divide) - self.add) * self.sign % (1 << 8 * size)


class OnOff:
    def decode(self, stored: int, size: int) -> Value:
        return bool(stored)

    def encode(self, typed: str, stored: int, size: int) -> int:
        if squeeze(typed) in ("on", "yes", "true", "1"):
            return stored or 1
        if squeeze(typed) in ("off", "no", "false", "0"):
            return 0
        raise expected("expected.on-or-off", typed)


class Choice:
    """Named codes. A code with no name shows as its number, and `numbers` may be typed too."""

    def __init__(
        self,
        names: Sequence[Value] | Mapping[int, Value],
        numbers: range = range(0),
        hint: str = "",  # the code for what it takes, where a list of the names would not do
    ) -> None:
        self.names = dict(names) if isinstance(names, Mapping) else dict(enumerate(names))
        self.numbers = numbers
        self.hint = hint

    def decode(self, stored: int, size: int) -> Value:
        if stored in self.names:
            return self.names[stored]
        return f"code {stored}" if int in map(type, self.names.values()) else stored

    def encode(self, typed: str, stored: int, size: int) -> int:
        wanted = squeeze(typed).lstrip("+")
        for code, name in (*self.names.items(), (stored, self.decode(stored, size))):
            if squeeze(str(name)) == wanted:
                return code
        if (number := text.whole_number(wanted)) is not None and number in self.numbers:
            return number
        raise expected(self.hint or "expected.one-of", typed, choices=list(self.names.values()))


class BytesCodec:
    """A base for fields that are a run of bytes."""

    def unpack(self, raw: bytes) -> Value:
        raise NotImplementedError

    def pack(self, typed: str, raw: bytes) -> bytes:
        """The start of the new bytes. The rest stay as they are."""
        raise NotImplementedError

    def decode(self, stored: int, size: int) -> Value:
        return self.unpack(stored.to_bytes(size, "little"))

    def encode(self, typed: str, stored: int, size: int) -> int:
        raw = stored.to_bytes(size, "little")
        new = self.pack(typed, raw)[:size]
        return int.from_bytes(new + raw[len(new) :], "little")


class Text(BytesCodec):
    def __init__(self, longest: int, padding: bytes) -> None:
        self.longest, self.padding = longest, padding

    def unpack(self, raw: bytes) -> Value:
        return text.decode(raw.partition(b"\0")[0]).rstrip()

    def pack(self, typed: str, raw: bytes) -> bytes:
        if text.needs_kana(typed):
            raise FormatError("title-needs-kana", title=typed)
        name = text.to_ascii(typed)
        if len(name) > self.longest:
            raise expected("expected.characters", typed, longest=self.longest)
        return name.encode().ljust(len(raw), self.padding)
