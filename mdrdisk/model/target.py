"""The model that a song is being made for, with the user's say in how."""

from dataclasses import dataclass, field

from mdrdisk.model.row import Model


@dataclass(frozen=True)
class Target:
    model: Model
    assigned: dict[str, frozenset[int]] = field(default_factory=dict)  # channels from 0, by part
    as_is: bool = False
