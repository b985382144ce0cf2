"""The request for each song: from what the user has named, and what the stick remembers."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any, cast

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError, MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.contracts.request import Kind, Request
from mdrdisk.contracts.store import FOLDER
from mdrdisk.lookup import disk_kinds
from mdrdisk.pipeline import adjustment_options, options, settling
from mdrdisk.pipeline.adjustment_options import AdjustmentOptions
from mdrdisk.pipeline.options import Options, PackOptions
from mdrdisk.sticks.stick import Stick

_Stored = dict[str, Any]
_OF_A_SONG = tuple(options.SongsOptions.__annotations__)  # the model, and how songs are made
_ADJUSTMENTS = tuple(AdjustmentOptions.__annotations__)
_USUAL = options.as_options(Request())
_IN_WORDS = {
    "assign": "option.assign",
    "as_is": "option.as-is",
    "smf0": "option.smf0",
    "midi": "option.midi",
    "title_from": "option.title-from",
}


def _of_a_song(given: Mapping[str, object]) -> _Stored:
    """Return those of the options that say how a song is made, and are not as usual."""
    return {key: given[key] for key in _OF_A_SONG if given.get(key) not in (None, _USUAL.get(key))}


def as_stored(request: Request) -> str:
    return json.dumps(_of_a_song(options.as_options(request)), sort_keys=True)


def _read(stored: _Stored) -> Request:
    """A ledger is a text file, which anybody may have edited."""
    try:
        return options.read(**cast(Options, stored))
    except (TypeError, AttributeError) as error:
        raise FormatError("index-damaged") from error


class Wishes:
    def __init__(self, given: PackOptions, unique: bool | None) -> None:
        """With None for `unique`, the stick says whether duplicates are left out."""
        self.unique = unique
        self.asked = options.read(**given)
        read = options.as_options(self.asked)
        is_named = {key: bool(given.get(key)) for key in _OF_A_SONG}
        is_named |= dict.fromkeys(adjustment_options.named_in(given), True)  # even to undo one
        is_named["model"] = bool(read["model"])
        self._named = {key: value for key, value in read.items() if is_named.get(key)}
        self.from_stick: list[Message] = []  # the options that were taken from it, in words
        self.for_old_song, self.alters = cache(self._for_old_song), cache(self._alters)

    def _over(self, earlier: Mapping[str, object]) -> _Stored:
        """Lay the named options over earlier ones. Parts are given up if they no longer apply."""
        named, kept = self._named, _of_a_song(earlier)
        if "as_is" in named or named.get("model", kept.get("model")) != kept.get("model"):
            kept.pop("assign", None)
        if "assign" in named:
            kept.pop("as_is", None)
        return _of_a_song(kept | named)

    def allows(self, kind: Kind) -> bool:
        return settling.allows(self.asked, kind)

    def _for_old_song(self, stored: str, kind: Kind, size: str) -> Request | None:
        """Return the request that a song was packed with, changed by whatever is named now."""
        with suppress(MdrError, ValueError, AttributeError), report.collecting():
            earlier = json.loads(stored)
            for wanted in (self._over(earlier), _of_a_song(earlier)):
                with suppress(MdrError):
                    return settling.for_another_disk(_read(wanted), kind, size, None)
        return None

    def _alters(self, stored: str) -> bool:
        """Whether what is named now differs from the options that a song was packed with."""
        with suppress(ValueError, AttributeError):
            return self._over(earlier := json.loads(stored)) != _of_a_song(earlier)
        return False

    def adjusts_otherwise(self, stored: str) -> bool:
        """The same, for the adjustments alone."""
        with suppress(ValueError, AttributeError):
            now, then = self._over(earlier := json.loads(stored)), _of_a_song(earlier)
            return any(now.get(key) != then.get(key) for key in _ADJUSTMENTS)
        return False

    def for_new_songs(self, stick: Stick, home: Kind | None, source_sizes: list[str]) -> Request:
        """Settle the request. What is open follows the stick, and else most of the songs.

        Naming an instrument starts afresh. Otherwise the options of the last time still count.
        """
        asked, layout = self.asked, stick.layout
        if asked.size and layout.size and asked.size != layout.size:
            raise FormatError("emulator-size", file=layout.folder, size=layout.size)
        unnamed = {key: stick.ledger.request.get(key) for key in _ADJUSTMENTS - self._named.keys()}
        remembered = _read(unnamed).adjustments.in_words
        if not (asked.kind or asked.model):
            manner = self._over(stick.ledger.request) | {"model": None}
            if self.unique is None:
                self.unique = bool(stick.ledger.request.get("unique"))
            asked = replace(_read(manner), size=asked.size, owned=asked.owned)
            taken = (key for key in _IN_WORDS if key in manner and key not in self._named)
            self.from_stick = [Message(_IN_WORDS[key]) for key in taken]
            if remembered:
                self.from_stick.append(Message("option.adjustments", adjustments=remembered))
        elif remembered:
            report.note("adjustments-ended", adjustments=remembered)
        if layout.size and layout.size != FOLDER:
            asked = replace(asked, size=layout.size)
        for usual, size in self._likely_forms(stick):
            for kind in stick.variants_of(usual, home):
                if settling.allows(asked, kind):
                    last = stick.model_for(kind)
                    asked = replace(asked, owned=()) if last else asked
                    return settling.for_another_disk(asked, kind, size, last)
        return settling.for_new_disk(
            asked,
            home,
            is_image=layout.size != FOLDER,
            sizes=[] if stick.kinds else [size for size, _ in stick.sizes.most_common()],
            source_sizes=source_sizes,
        )

    def _likely_forms(self, stick: Stick) -> Iterator[tuple[Kind, str]]:
        """Yield the kind and size that were last packed, and then those that most disks have."""
        last, kinds = stick.ledger.request, stick.kinds
        kind = disk_kinds.find(str(last.get("kind")))
        if kind and (FOLDER in kind.sizes) == (stick.layout.size == FOLDER):
            is_named = self.asked.kind or self.asked.model
            if not is_named or any(kind is each for each, _ in kinds):
                yield kind, str(last.get("size"))
        forms = (form for form, _ in kinds.most_common())
        yield from (form for form in forms if (form[1] == FOLDER) == (stick.layout.size == FOLDER))

    def remember(self, stick: Stick, request: Request) -> None:
        """Have the stick pack its next songs in the same way. Its model has a place of its own."""
        stick.remember(request)
        stick.remember_variant(request.disk_kind)
        manner = _of_a_song(options.as_options(replace(request, model=None)))
        manner |= {"unique": True} if self.unique else {}
        stick.ledger.request = {"kind": request.disk_kind.kind, "size": request.size, **manner}
