"""Filling in a request's kind of disk, size and model, once it is known where the songs go."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from mdrdisk.basics import report, user_input
from mdrdisk.basics.errors import FormatError, MdrError, UsageError
from mdrdisk.contracts.model import Model
from mdrdisk.contracts.request import Kind, Request
from mdrdisk.contracts.store import FOLDER
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.formats.file_format import Format
from mdrdisk.lookup import disk_kinds, model_names


def _model(request: Request, fits: Callable[[Model], bool]) -> Model | None:
    """Return the model that was named, or else the only one of the owner's that fits."""
    if request.model:
        return request.model
    found = list(filter(fits, request.owned))
    if len(found) > 1:
        raise MdrError("which-model", names=[model.name for model in found])
    for model in found:
        report.note("for-your-model", model=model.name)
    return next(iter(found), None)


def _settled(request: Request, model: Model | None, kind: Kind | None, size: str) -> Request:
    """Return the request with its answers filled in. Options that the model rules out fail."""
    if model and request.midi and not model.reads_midi:
        raise FormatError("model-reads-no-midi", model=model.name)
    if request.assigned:
        if not model:
            raise UsageError("assign-needs-model")
        if not model.parts:
            raise UsageError("model-has-no-parts", model=model.name)
        if unknown := [part for part in request.assigned if part not in model.parts]:
            raise UsageError("expected-part", parts=model.parts, model=model.name, typed=unknown[0])
    return replace(request, kind=kind, size=size, model=model, owned=())


def _suits(request: Request, kind: Kind, model: Model) -> bool:
    wants_midi = request.midi and model.reads_midi
    return kind.suits(model) and (kind.holds_midi or not wants_midi)


def allows(request: Request, kind: Kind) -> bool:
    """Return whether such a disk agrees with the kind or the model that was named."""
    if request.kind and request.kind.kind != kind.kind:
        return False
    return request.model is None or _suits(request, kind, request.model)


def for_new_disk(
    request: Request,
    home: Kind | None,
    *,
    is_image: bool,
    sizes: Iterable[str] = (),
    source_sizes: Iterable[str] = (),
) -> Request:
    """Settle a request for a disk that is yet to be made.

    `home` is the kind that the songs ask for, if any. The first of `sizes` that the instrument
    reads takes the place of its usual size. A kind that is only made to match its songs' disk also
    takes that disk's size, from `source_sizes`.
    """
    kind, model = _kind_and_model(request, home, is_image)
    if kind not in disk_kinds.makeable():
        sizes = (*sizes, *source_sizes)
    return _settled(request, model, kind, _size(request, kind, model, sizes))


def for_another_disk(request: Request, kind: Kind, size: str, last: Model | None) -> Request:
    """Settle a request for one more disk like those on a stick, which were made for `last`."""
    model = _model(request, lambda own: _suits(request, kind, own)) or last
    return _settled(request, model, kind, _size(request, kind, model, [size]))


def for_disk(request: Request, disk: OpenDisk, home: Kind | None) -> Request:
    """Settle a request for a disk that exists.

    The disk keeps its kind, unless it has none yet or can become the kind that was named.
    """
    kept, bare, is_image = disk.instrument.kept_kind(), disk_kinds.bare(), not disk.store.is_shared
    if request.kind and not request.model and disk.instrument.can_change_kind:
        kind, model = request.kind, None
    elif kept:
        if (named := request.model or request.kind) and not allows(request, kept):
            raise MdrError("disk-not-for-model", instrument=kept.name, model=named.name)
        kind, model = kept, _model(request, lambda own: _suits(request, kept, own))
    elif not disk.songs:
        kind, model = _kind_and_model(request, home, is_image)
    elif allows(request, bare) and (model := _model(request, bare.suits)):
        kind = bare  # the model reads the disk's MIDI files as they are
    else:
        kind, model = _kind_and_model(replace(request, owned=()), home, is_image)
    if model and model.sizes and is_image:
        _require_size(model.name, model.sizes.value, disk.size)
    return _settled(request, model, kind, disk.size)


def _kind_and_model(
    request: Request, home: Kind | None, is_image: bool
) -> tuple[Kind, Model | None]:
    """Among the owner's models, one that reads the songs' own kind of disk comes first."""
    usable = [m for m in request.owned if m.sizes and not (is_image and FOLDER in m.sizes.value)]
    at_home = [model for model in usable if home and home.suits(model)]
    model = _model(request, lambda own: own in (at_home or usable))
    if model is None:
        return request.kind or home or disk_kinds.named(None), None
    kinds = [disk_kinds.named(name) for name in model.kinds.value]
    kinds = [k for k in kinds if _suits(request, k, model) and request.kind in (None, k)]
    if not kinds:
        raise UsageError("model-has-no-such-disk", model=model.name)
    is_only_owned = not (request.model or request.kind)
    if home and (home in kinds or (is_only_owned and _suits(request, home, model))):
        return home, model
    return kinds[0], model


def _size(request: Request, kind: Kind, model: Model | None, preferred: Iterable[str]) -> str:
    sizes = kind.sizes
    if model and model.sizes:
        sizes = tuple(size for size in model.sizes.value if size in kind.sizes)
    size = request.size or next((each for each in preferred if each in sizes), sizes[0])
    _require_size(model.name if model else kind.name, sizes, size)
    return size


def _require_size(instrument: str, sizes: tuple[str, ...], size: str) -> None:
    if size not in sizes:
        raise FormatError("wrong-disk-size", instrument=instrument, sizes=sizes, size=size)


def for_no_disk(request: Request, format: Format | None = None) -> Request:
    """Settle a request for a song that goes to a file, a cable or a view.

    `format` is the song's new one, unless that is MIDI. With `gm`, no owner's model stands in.
    """
    if request.kind and not request.model:
        if model := model_names.find(request.kind.kind):
            return _settled(request, model, None, "")
        raise UsageError("expected-model", kind=request.kind.kind)
    own = [m for m in request.owned if not format or format.name in m.files.value]
    if request.gm:
        own = []
    elif len(own) > 1 and not request.assigned:
        report.note("for-no-model", names=[model.name for model in own])
        own = []
    return _settled(request, _model(request, lambda model: model in own), None, "")


def cable_pianos() -> list[Model]:
    return [model for model in model_names.every() if model.identity]


def require_piano(request: Request, candidates: Iterable[Model | None]) -> None:
    """Refuse a tuning, a tone or a channel, unless a piano among the candidates can take them."""
    pianos = [model for model in candidates if model and model.identity]
    if not pianos:
        words = (user_input.word(model.name) for model in cable_pianos())
        raise UsageError("piano-options", pianos=" or ".join(words))
    if request.as_is and (request.tone or request.tune is not None):
        raise UsageError("as-is-takes-no-options")
    for piano in pianos:
        model_names.arranger(piano, request).check()
