from collections.abc import Iterator
from dataclasses import dataclass

from mdrdisk.contracts.model import Fact, Model
from mdrdisk.lookup import model_names, owned
from mdrdisk.operations.result import Result, operation


@dataclass(frozen=True)
class ModelFacts:
    """A row as plain values. docs/api.md describes them."""

    name: str
    maker: str
    family: str
    kind: str | None
    kinds: tuple[str, ...]
    files: tuple[str, ...]
    sounds: tuple[str, ...]
    sizes: tuple[str, ...] = ()
    most_songs: int | None = None
    most_tracks: int | None = None
    interface: str | None = None
    jumper: str | None = None
    key_channels: int | None = None
    pedal: str | None = None
    assumed: tuple[str, ...] = ()  # the names of the facts that nobody has published


@dataclass(frozen=True)
class Models(Result):
    """It can also be used as the list of its models."""

    models: tuple[ModelFacts, ...]

    def __iter__(self) -> Iterator[ModelFacts]:
        return iter(self.models)

    def __len__(self) -> int:
        return len(self.models)

    def __getitem__(self, index: int) -> ModelFacts:
        return self.models[index]


@dataclass(frozen=True)
class Owned(Result):
    models: tuple[ModelFacts, ...]
    forgotten: tuple[str, ...] = ()


def _facts(model: Model) -> ModelFacts:
    facts = {name: fact for name, fact in vars(model).items() if isinstance(fact, Fact)}
    return ModelFacts(
        model.name,
        model.maker,
        model.family,
        kind=next(iter(model.kinds.value), None),
        assumed=tuple(name for name, fact in facts.items() if fact.sure == "assumed"),
        **{name: fact.value for name, fact in facts.items()},
    )


def _matching(words: str) -> list[Model]:
    if found := model_names.matching(words):
        return found
    raise model_names.unknown(words)


@operation
def models(words: str = "") -> Models:
    """The models that songs and disks can be made for, or those that match."""
    return Models(tuple(map(_facts, _matching(words))))


@operation
def family_of(typed: str) -> Models:
    """The models of the family that an unknown name seems to be of."""
    return Models(tuple(map(_facts, model_names.family_of(typed))))


@operation
def mine() -> Owned:
    return Owned(tuple(map(_facts, owned.recall())))


@operation
def remember(typed: str) -> Owned:
    model = model_names.named(typed)
    return Owned((_facts(model),), tuple(old.name for old in owned.remember(model)))


@operation
def forget(words: str = "") -> Owned:
    """All of the owner's models, or those that match."""
    exact = model_names.find(words)
    forgotten = owned.forget([exact] if exact else _matching(words))
    return Owned(tuple(map(_facts, owned.recall())), tuple(model.name for model in forgotten))
