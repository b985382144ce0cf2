"""Giving a place to the folders that were dropped on the page, which learns only their names.

A folder's home is what its path starts from. For a copy of a folder that is still on this computer
it is a real path. Any other home only keeps two folders of one name apart.
"""

import filecmp
import os
from collections.abc import Mapping
from contextlib import suppress
from itertools import chain, count
from pathlib import Path

from mdrdisk.sticks import places
from mdrdisk.sticks.claims import Claims
from mdrdisk.sticks.places import Moves, Place


def homes_for(roots: Mapping[Place, str], base: str, claims: Claims) -> dict[Place, str]:
    """Return the homes of those dropped folders that need one. Their copies lie in `base`."""
    taken = {folder for place in claims.old_places.values() for folder in places.folders_of(place)}
    names, homes = {folder[-1] for folder in taken if places.is_known(folder)}, {}
    for root, name in roots.items():
        home = _earlier_home(root, claims.moves)
        if home is None and len(root) == 2 and root[-1] in names:
            originals = (p for p in _paths_named(root[-1], claims) if _is_copy(base + name, p))
            home = next(map(os.path.dirname, originals), None)
        if home is None:
            candidates = chain([""], map(str, count(2)))
            home = next(each for each in candidates if _place_in(each, root) not in taken)
        if home:
            homes[root] = home
    return homes


def _paths_named(name: str, claims: Claims) -> list[str]:
    """Return the folders of this name, on this computer, that songs were packed from."""
    paths = {
        places.real_path(row, steps_up)
        for row, place in claims.old_places.items()
        for steps_up, folder in enumerate(places.folders_of(place), 1)
        if folder[-1] == name and places.is_known(place)
    }
    return sorted(path for path in paths if not places.is_remote(path))


def _is_copy(dropped: str, original: str) -> bool:
    """Whether the original has, as it is now, each file that was dropped."""
    top = Path(dropped)
    files = [path.relative_to(top) for path in (top, *top.rglob("*")) if path.is_file()]
    with suppress(OSError):
        same = (filecmp.cmp(top / file, Path(original, file), shallow=False) for file in files)
        return bool(files) and all(same)
    return False


def _place_in(home: str, root: Place) -> Place:
    return places.place_of(home, "/".join(root[1:]))


def _earlier_home(root: Place, moves: Moves) -> str | None:
    """Return the home that puts a dropped folder where it was when its songs were packed."""
    steps = len(root) - 1
    for old in sorted(moves.origins_of(root), key=places.is_known, reverse=True):
        if old[-steps:] != root[1:]:
            continue
        if not places.is_known(old):
            return "/".join(old[1:-steps])
        if steps == 1 and not moves.is_gone(old):
            return os.path.dirname(moves.path_of(old))
    return None
