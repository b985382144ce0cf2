"""Results go to standard output; notes, errors and progress go to standard error."""

import os
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

import typer

from mdrdisk.basics import messages, text
from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.messages import Message
from mdrdisk.display import plain_tables
from mdrdisk.operations.result import Result

_WEIGHTS = {"routine": ("note", ""), "warning": ("warning", "yellow"), "loss": ("loss", "red")}


def say(line: str) -> None:
    print(text.printable(line))


def say_all(lines: Iterable[str]) -> None:
    sys.stdout.writelines(f"{text.printable(line)}\n" for line in lines)
    sys.stdout.flush()


def show(lines: Iterable[str]) -> None:
    """Lines that a view has already made safe."""
    sys.stdout.write("".join(f"{line}\n" for line in lines))
    sys.stdout.flush()


def json_line(value: object) -> None:
    import json

    print(json.dumps(value), flush=True)


def width() -> int | None:
    """None for a log, whose lines are best left whole."""
    is_log = not sys.stderr.isatty() and "COLUMNS" not in os.environ
    return None if is_log else shutil.get_terminal_size().columns


def wrapped(start: str, words: str) -> str:
    """Indent the words after `start`. A word is never broken, since it may be a path to copy."""
    if not (columns := width()):
        return start + text.printable(words)
    return textwrap.fill(
        text.printable(words),
        max(columns - 1, 20),
        initial_indent=start,
        subsequent_indent=" " * len(start),
        break_long_words=False,
        break_on_hyphens=False,
    )


def _aside(start: str, words: str, style: str = "") -> None:
    sys.stdout.flush()
    line = wrapped(start, words)
    print(line.replace(start, plain_tables.styled(start, style, sys.stderr), 1), file=sys.stderr)


def notes(lines: Iterable[str], *, sum_up: bool = False) -> None:
    """Print messages, or the codes of those that have no values, each under its weight.

    With `sum_up`, the routine notes on several songs become one line.
    """
    each = list(map(Message, lines))
    routine = list(filter(messages.gist, each)) if sum_up else []
    if len({note.file for note in routine}) > 1:
        _aside("note: ", _summed_up(routine))
        each = [note for note in each if not messages.gist(note)]
    for note in each:
        word, style = _WEIGHTS[note.weight]
        _aside(f"{word}: ", note, style)


def stage(words: str) -> None:
    """Say which part of a long job is beginning."""
    _aside("", words)


def _summed_up(routine: Iterable[Message]) -> str:
    songs: dict[str, set[str]] = {}
    for note in routine:
        songs.setdefault(messages.gist(note), set()).add(note.file)
    commonest = sorted(songs, key=lambda gist: (-len(songs[gist]), gist))
    return ", ".join(f"{text.count(len(songs[gist]), 'song')} {gist}" for gist in commonest)


def error(failure: MdrError, word: str = "error") -> None:
    _aside(f"{word}: ", failure.headline)
    if failure.remedy:
        _aside(" " * (len(word) + 2), failure.remedy)


def tell(
    result: Result,
    lines: Iterable[str] = (),
    *,
    after: Iterable[str] = (),
    json: bool = False,
    dry_run: bool = False,
) -> None:
    """Print a result: its `lines`, what was replaced, its notes, and what comes `after` them.

    With `json`, one object takes the place of all those.
    """
    if json:
        from mdrdisk.cli import as_json

        json_line(as_json.of(result, dry_run))
        return
    say_all(lines)
    show(wrapped("Would replace " if dry_run else "Replaced ", name) for name in result.gone)
    notes([*result.coded_notes, *["dry-run"] * dry_run], sum_up=True)
    say_all(after)


def fail_with(failures: Sequence[MdrError], *, word: str = "error", also: bool = False) -> None:
    """For a command that carried on past errors, and fails at the end."""
    for failure in failures:
        error(failure, word)
    if failures or also:
        raise typer.Exit(1)


@contextmanager
def progress(
    name: str, unit: Callable[[float], str] | None = None
) -> Iterator[Callable[[float, float], None]]:
    """A bar on a terminal; in a log, a line at every quarter. With no unit, it gives a share."""

    def amount(done: float, total: float) -> str:
        return f"{unit(done)} of {unit(total)}" if unit else f"{done / total:.0%}"

    if not sys.stderr.isatty():
        shown = 0

        def log(done: float, total: float) -> None:
            nonlocal shown
            if (quarter := int(4 * done / total)) > shown:
                shown = quarter
                _aside(f"{name}: ", amount(done, total))

        yield log
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = (TextColumn(name, markup=False), BarColumn(), TextColumn("{task.description}"))
    with Progress(
        *columns, console=Console(stderr=True), transient=True, refresh_per_second=4
    ) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(
            task, completed=done, total=total, description=amount(done, total)
        )
