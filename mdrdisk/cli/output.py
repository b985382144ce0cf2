"""Results go to standard output; notes, errors and progress go to standard error."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import typer

from mdrdisk import report, text
from mdrdisk.errors import MdrError


def say(line: str) -> None:
    print(text.printable(line))


def say_all(lines: Iterable[str]) -> None:
    sys.stdout.writelines(f"{text.printable(line)}\n" for line in lines)
    sys.stdout.flush()


def json_line(value: object) -> None:
    import json

    print(json.dumps(value), flush=True)


def _aside(line: str) -> None:
    sys.stdout.flush()
    print(text.printable(line), file=sys.stderr)


def notes(lines: Iterable[str], about: str = "") -> None:
    for line in dict.fromkeys(lines):
        _aside(f"note: {about}: {line}" if about else f"note: {line}")


def error(failure: MdrError, word: str = "error") -> None:
    _aside(f"{word}: {failure.headline}")
    if failure.remedy:
        _aside(" " * (len(word) + 2) + failure.remedy)


def dry_run_note(dry_run: bool) -> None:
    if dry_run:
        report.note("this was a dry run, so nothing was written")


def tell(told: report.Report, dry_run: bool) -> None:
    say_all(f"{'Would replace' if dry_run else 'Replaced'} {name}" for name in told.gone)
    notes(told.notes)


class Failures:
    """Reports each error as it comes, for a command that carries on and fails at the end."""

    def __init__(self) -> None:
        self.count = 0

    def __call__(self, failure: MdrError) -> None:
        self.count += 1
        error(failure)

    def exit(self, also_failed: bool = False) -> None:
        if self.count or also_failed:
            raise typer.Exit(1)


@contextmanager
def progress(name: str, unit: Callable[[float], str]) -> Iterator[Callable[[float, float], None]]:
    """A bar on a terminal; in a log, a line at every quarter."""
    if not sys.stderr.isatty():
        shown = 0

        def log(done: float, total: float) -> None:
            nonlocal shown
            if (quarter := int(4 * done / total)) > shown:
                shown = quarter
                _aside(f"{name}: {unit(done)} of {unit(total)}")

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
            task, completed=done, total=total, description=f"{unit(done)} of {unit(total)}"
        )
