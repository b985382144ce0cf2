"""What an operation has to tell the user besides its outcome.

Code at any depth calls `note` or `gone`, much as it would call `warnings.warn`. Whoever runs the
operation is `collecting`, so nothing that was dropped or replaced depends on being passed up.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from mdrdisk.basics.messages import Message


@dataclass
class Report:
    notes: list[Message] = field(default_factory=list)  # what was skipped, cut or converted
    gone: list[str] = field(default_factory=list)  # the songs and files that were replaced


_current: ContextVar[Report | None] = ContextVar("report", default=None)


def note(code: str, /, **values: object) -> None:
    extend([Message(code, **values)])


def extend(notes: Iterable[str]) -> None:
    """Each is a message, or the code of one that has no values."""
    if report := _current.get():
        report.notes += map(Message, notes)


def gone(*names: str) -> None:
    if report := _current.get():
        report.gone += names


def forward(report: Report) -> None:
    extend(report.notes)
    gone(*report.gone)


@contextmanager
def collecting(into: Report | None = None) -> Iterator[Report]:
    """Keep what is reported inside the block. It reaches no outer collector."""
    report = into or Report()
    token = _current.set(report)
    try:
        yield report
    finally:
        _current.reset(token)


@contextmanager
def on_success(about: str = "") -> Iterator[Report]:
    """Pass on what the block reports unless it fails, with each note starting with `about`."""
    with collecting() as report:
        yield report
    extend(each.about(about) for each in dict.fromkeys(report.notes))
    gone(*report.gone)
