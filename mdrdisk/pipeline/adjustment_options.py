"""The adjustments as people type them. A value that could mean two things is refused."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any, TypedDict

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import UsageError
from mdrdisk.basics.messages import Message
from mdrdisk.midi.adjusting.adjustments import PARTS, Adjustments

OTHER_NAMES = {"pedal": "pedals", "drum": "drums", "percussion": "drums", "key": "keys"}
_MOST_SEMITONES, _MOST_PERCENT = 48, 400


class AdjustmentOptions(TypedDict, total=False):
    transpose: int | str | None
    tempo: float | str | None
    loudness: float | str | None
    mute: str | int | Iterable[str | int] | None
    trim: bool | None


def read(given: Mapping[str, Any]) -> Adjustments:
    readers: dict[str, Callable[[Any], Any]] = {
        "transpose": _semitones,
        "tempo": partial(_share, what="expected.pace", least=10),
        "loudness": partial(_share, what="expected.loudness", least=1),
        "mute": _parts,
        "trim": bool,
    }
    return Adjustments(**{name: readers[name](given[name]) for name in named_in(given)})


def named_in(given: Mapping[str, object]) -> list[str]:
    """An option that is None was not given."""
    return [name for name in AdjustmentOptions.__annotations__ if given.get(name) is not None]


def as_options(adjustments: Adjustments) -> dict[str, Any]:
    """Return options that `read` makes these from, with values that JSON gives back unchanged."""
    plain = asdict(adjustments).items()
    return {name: list(value) if isinstance(value, tuple) else value for name, value in plain}


def _semitones(typed: int | str) -> int:
    words = user_input.plain(str(typed)).replace("±0", "0")
    found = re.fullmatch(r"(?i)([-+]?) *([0-9]{1,3})(?:[.,]0)? *(semitones?)?", words)
    if not found or int(found[2]) > _MOST_SEMITONES:
        raise UsageError("expected-semitones", most=_MOST_SEMITONES, typed=typed)
    return int(found[1] + found[2])


def _share(typed: float | str, what: str, least: int) -> float:
    """Read '80 %', '0,8' or 0.8. `least` is in percent.

    '80' may be beats to the minute or a velocity, and '+10%' may be 110% or 10%.
    """
    words = user_input.plain(repr(float(typed)) if type(typed) in (int, float) else str(typed))
    found = re.fullmatch(r"([-+]?) *([0-9]{0,9}[.,]?[0-9]{1,20}) *(%?)", words)
    if found and (found[1] or (found[2].isdigit() and not found[3])):
        raise UsageError("share-unclear", what=Message(what), typed=typed)
    percent = float(found[2].replace(",", ".")) * (1 if found[3] else 100) if found else 0
    if not least <= round(percent, 4) <= _MOST_PERCENT:
        raise UsageError(
            "expected-share", what=Message(what), least=least, most=_MOST_PERCENT, typed=typed
        )
    return round(percent / 100, 6)


def _parts(given: str | int | Iterable[str | int]) -> tuple[str, ...]:
    """Read 'upper', 'bass,drums', '3-5' or several of those. 'none' is no part."""
    several = [given] if isinstance(given, str | int) else given
    words, channels = set(), set[int]()
    for typed in map(str, several):
        plain = user_input.plain(typed).lower()
        named = {OTHER_NAMES.get(word, word) for word in re.findall(r"[^\W\d]+", plain)}
        rest = re.sub(r"[^\W\d]+", " ", plain)
        spans = user_input.ranges(rest) if rest.strip(" ,;") or not named else []
        is_known = named.issubset(PARTS) or plain == "none"
        if not is_known or spans is None or any(s.start < 1 or s.stop > 17 for s in spans):
            raise UsageError("expected-muted-part", parts=PARTS, typed=typed)
        words |= named
        channels.update(*spans)
    return (*(part for part in PARTS if part in words), *map(str, sorted(channels)))
