"""What `--for` asks for: a kind of disk, a model, or whichever of the owner's models fits."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError, MdrError, UsageError
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.store import FOLDER
from mdrdisk.disks import disk_kinds
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.formats.file_format import Format
from mdrdisk.model import names, owned
from mdrdisk.model.row import Model
from mdrdisk.model.target import Assign, Assigned, Target, read_assigned

Kind = type[InstrumentDisk]


@dataclass(frozen=True)
class Purpose:
    kind: Kind | None = None
    model: Model | None = None
    owned: tuple[Model, ...] = ()  # they stand in where nothing is named
    midi: bool = False  # the songs are to be stored as MIDI files
    assigned: Assigned = field(default_factory=dict)
    as_is: bool = False

    def target(self, model: Model | None) -> Target | None:
        if model and self.midi and not model.reads_midi:
            raise FormatError("model-reads-no-midi", model=model.name)
        if self.assigned and not model:
            raise UsageError("assign-needs-model")
        return Target(model, self.assigned, self.as_is) if model else None

    def allows(self, kind: Kind) -> bool:
        if self.kind and self.kind.kind != kind.kind:
            return False
        return self.model is None or self._suits(kind, self.model)

    def _suits(self, kind: Kind, model: Model) -> bool:
        wants_midi = self.midi and model.reads_midi
        return kind.suits(model) and (kind.holds_midi or not wants_midi)

    def stand_in(self, candidates: Iterable[Model]) -> Model | None:
        found = list(candidates)
        if len(found) > 1:
            raise MdrError("which-model", names=[model.name for model in found])
        for model in found:
            report.note("for-your-model", model=model.name)
        return next(iter(found), None)

    def model_for(self, kind: Kind) -> Model | None:
        """For disks whose kind is settled."""
        return self.model or self.stand_in(m for m in self.owned if self._suits(kind, m))

    def for_song(self, format: Format | None = None, *, mine: bool = True) -> Model | None:
        """For a song that goes onto no disk. `format` is its new one, unless that is MIDI."""
        if self.kind and not self.model:
            if model := names.find(self.kind.kind):
                return model
            raise UsageError("expected-model", kind=self.kind.kind)
        if self.model or not mine:
            return self.model
        own = [model for model in self.owned if not format or format.name in model.files.value]
        if len(own) > 1 and not self.assigned:
            report.note("for-no-model", names=[model.name for model in own])
            return None
        return self.stand_in(own)

    def for_new_disk(self, home: Kind | None, *, is_image: bool) -> tuple[Kind, Model | None]:
        """`home` is the kind that the songs ask for, if any."""
        usable = [m for m in self.owned if m.sizes and not (is_image and FOLDER in m.sizes.value)]
        at_home = [model for model in usable if home and home.suits(model)]
        model = self.model or self.stand_in(at_home or usable)
        if model is None:
            return self.kind or home or disk_kinds.named(None), None
        kinds = [disk_kinds.named(name) for name in model.kinds.value]
        kinds = [k for k in kinds if self._suits(k, model) and self.kind in (None, k)]
        if not kinds:
            raise UsageError("model-has-no-such-disk", model=model.name)
        return home if home in kinds else kinds[0], model

    def for_disk(self, disk: OpenDisk, home: Kind | None) -> tuple[Kind, Model | None]:
        """A disk stays what it is, unless it is of no kind yet or another is named."""
        if self.kind and not self.model and disk.instrument.can_change_kind:
            return self.kind, None
        if kind := disk.instrument.kept_kind():
            if (named := self.model or self.kind) and not self.allows(kind):
                raise MdrError("disk-not-for-model", instrument=kind.name, model=named.name)
            model = self.model_for(kind)
        else:
            kind, model = self._for_plain_disk(disk, home)
        if model and model.sizes and not disk.store.is_shared:
            disk_kinds.require_size(model.name, model.sizes.value, disk.size)
        return kind, model

    def _for_plain_disk(self, disk: OpenDisk, home: Kind | None) -> tuple[Kind, Model | None]:
        """Its MIDI files stay as they are for a model that reads such a disk."""
        is_image = not disk.store.is_shared
        if not disk.songs:
            return self.for_new_disk(home, is_image=is_image)
        bare = disk_kinds.bare()
        if self.allows(bare) and (model := self.model_for(bare)):
            return bare, model
        return replace(self, owned=()).for_new_disk(home, is_image=is_image)


def read(
    kind: str | None,
    model: str | None = None,
    *,
    mine: bool = False,
    midi: bool = False,
    assign: Assign = None,
    as_is: bool = False,
) -> Purpose:
    """Either word may name a kind or a model. Only with `mine` do the owner's models count."""
    words = [word for word in (model, kind) if word]
    disk_kind = next(filter(None, map(disk_kinds.find, words)), None)
    named = [names.named(word) for word in words if not disk_kinds.find(word)]
    if len(set(named)) > 1:
        raise UsageError("two-models", names=[each.name for each in named])
    if (assigned := read_assigned(assign)) and as_is:
        raise UsageError("assign-or-as-is")
    own = owned.recall() if mine and not named else []
    if disk_kind:
        if of_family := [each for each in own if each.family == disk_kind.kind]:
            report.note("for-your-model", model=of_family[0].name)
            disk_kind, named = None, of_family
        own = []
    return Purpose(disk_kind, next(iter(named), None), tuple(own), midi, assigned, as_is)
