"""Finding each thing of one list again in another, by the surest likeness first."""

from collections.abc import Callable, Hashable
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")


class Pairing(NamedTuple, Generic[T]):
    pairs: list[tuple[T, T]]
    lost: list[T]
    gained: list[T]


def paired(old: list[T], new: list[T], *keys: Callable[[T], Hashable]) -> Pairing[T]:
    """Each key in turn pairs, in their order, the things that are still single. None never does."""
    pairs = []
    for key in keys:
        waiting: dict[Hashable, list[int]] = {}
        for index, each in enumerate(new):
            waiting.setdefault(key(each), []).append(index)
        waiting.pop(None, None)
        single, taken = [], set()
        for each in old:
            if partners := waiting.get(key(each)):
                taken.add(partners[0])
                pairs.append((each, new[partners.pop(0)]))
            else:
                single.append(each)
        old, new = single, [each for index, each in enumerate(new) if index not in taken]
    return Pairing(pairs, old, new)
