"""The options as callers give them, and the request that they make."""

import re
from collections.abc import Iterable, Mapping
from typing import TypedDict, Unpack, cast

from mdrdisk.basics import report, user_input
from mdrdisk.basics.errors import UsageError
from mdrdisk.contracts.model import Model
from mdrdisk.contracts.request import Kind, Request
from mdrdisk.contracts.store import FOLDER
from mdrdisk.lookup import disk_kinds, model_names, owned
from mdrdisk.pipeline import adjustment_options
from mdrdisk.pipeline.adjustment_options import AdjustmentOptions

Assign = str | Iterable[str] | Mapping[str, str | int | Iterable[int]] | None
"""As a caller gives it: 'upper=1', several such, or {'upper': [1]}."""


# Each option is declared once here. A command takes one of these groups as its keywords.
class _ForAnySong(TypedDict, total=False):
    model: str | None
    assign: Assign
    as_is: bool


class _Merging(TypedDict, total=False):
    smf0: bool


class ShowOptions(_ForAnySong, total=False):
    kind: str | None
    mine: bool


class PlayOptions(ShowOptions, AdjustmentOptions, total=False):
    gm: bool
    tune: float | str | None
    tone: str | None
    channel: int | None


class AdjustOptions(AdjustmentOptions, total=False):
    model: str | None
    kind: str | None
    mine: bool


class ConvertOptions(PlayOptions, _Merging): ...


class SongsOptions(_ForAnySong, _Merging, AdjustmentOptions, total=False):
    midi: bool
    title_from: str | None


class SongOptions(SongsOptions, total=False):
    title: str | None


class PackOptions(SongsOptions, ShowOptions, total=False):
    size: str | None


class AddOptions(PackOptions, SongOptions, total=False):
    album: str | None


class Options(AddOptions, ConvertOptions): ...


def read(**given: Unpack[Options]) -> Request:
    """Check each option's value, and return the request. Nothing is settled yet."""
    size, tune, channel = given.get("size"), given.get("tune"), given.get("channel")
    kind, model, own = _whom_for(given.get("kind"), given.get("model"), given.get("mine", False))
    request = Request(
        kind=kind,
        size=user_input.size(size) if size else "",
        model=model,
        owned=own,
        assigned=_assigned(given.get("assign")),
        as_is=given.get("as_is", False),
        adjustments=adjustment_options.read(given),
        title=given.get("title"),
        album=given.get("album"),
        title_from=_title_from(given.get("title_from")),
        smf0=given.get("smf0", False),
        midi=given.get("midi", False),
        gm=given.get("gm", False),
        tune=None if tune is None else user_input.decimal(tune, "expected.tuning"),
        tone=given.get("tone") or None,
        channel=None if channel is None else user_input.number(channel, "expected.channel", 1, 16),
    )
    if request.as_is and request.assigned:
        raise UsageError("assign-or-as-is")
    if request.title is not None and request.title_from == "name":
        raise UsageError("title-or-title-from")
    return request


def as_options(request: Request) -> Options:
    """Return the options that `read` makes this request from. JSON can hold all their values."""
    plain = {
        name: getattr(request, name) for name in Options.__annotations__ if hasattr(request, name)
    }
    plain |= adjustment_options.as_options(request.adjustments)
    return cast(Options, plain) | Options(
        kind=request.kind.kind if request.kind else None,
        model=request.model.name if request.model else None,
        size=None if request.size == FOLDER else request.size,
        assign={part: sorted(n + 1 for n in each) for part, each in request.assigned.items()},
    )


def _whom_for(
    kind: str | None, model: str | None, mine: bool
) -> tuple[Kind | None, Model | None, tuple[Model, ...]]:
    """Return the kind of disk, the model, and the owner's models that may stand in for one.

    Either word may name a kind or a model. A kind means the owner's model of that family, if any.
    """
    words = [word for word in (model, kind) if word]
    disk_kind = next(filter(None, map(disk_kinds.find, words)), None)
    named = [model_names.named(word) for word in words if not disk_kinds.find(word)]
    if len(set(named)) > 1:
        raise UsageError("two-models", names=[each.name for each in named])
    if named:
        return disk_kind, named[0], ()
    own = tuple(owned.recall()) if mine else ()
    if not disk_kind:
        return None, None, own
    if of_family := next((each for each in own if each.family == disk_kind.kind), None):
        report.note("for-your-model", model=of_family.name)
        return None, of_family, ()
    return disk_kind, None, ()


def _title_from(typed: str | None) -> str:
    if (word := user_input.word(typed or "inside")) not in ("inside", "name"):
        raise UsageError("expected-title-from", typed=typed)
    return word


def _assigned(assign: Assign) -> dict[str, frozenset[int]]:
    assigned: dict[str, frozenset[int]] = {}
    for typed in _as_words(assign):
        found = re.fullmatch(r"(\w+)\s*[=:]\s*(.+)", typed)
        spans = found and ([] if found[2].lower() == "none" else user_input.ranges(found[2]))
        if not found or spans is None or any(s.start < 1 or s.stop > 17 for s in spans):
            raise UsageError("expected-part-and-channels", typed=typed)
        part = adjustment_options.OTHER_NAMES.get(found[1].lower(), found[1].lower())
        channels = frozenset(number - 1 for span in spans for number in span)
        assigned[part] = assigned.get(part, frozenset()) | channels
    return assigned


def _as_words(assign: Assign) -> list[str]:
    if isinstance(assign, Mapping):
        return [f"{part}={_listed(channels)}" for part, channels in assign.items()]
    several = [assign] if isinstance(assign, str) else assign or ()
    between = r"[\s,;]+(?=[A-Za-z]+\s*[=:])"
    return [word for each in several for word in re.split(between, user_input.plain(each))]


def _listed(channels: str | int | Iterable[int]) -> str:
    if isinstance(channels, str | int):
        return user_input.plain(str(channels))
    return ",".join(map(str, channels)) or "none"
