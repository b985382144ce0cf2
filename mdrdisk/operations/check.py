import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from mdrdisk.basics.errors import MdrError, NotFoundError
from mdrdisk.contracts.disk import Problem
from mdrdisk.disks import check as checking
from mdrdisk.disks import opening
from mdrdisk.disks.check import Verdict
from mdrdisk.operations.arguments import Path, names
from mdrdisk.operations.result import Result, operation, staying_here
from mdrdisk.sources import disk_search, remembered_titles

__all__ = ["UNREADABLE", "Checked", "Verdict", "check"]
UNREADABLE = "unreadable-image"


@dataclass(frozen=True)
class Checked(Result):
    disks: tuple[Verdict, ...]
    failures: tuple[MdrError, ...]  # the disks that could not be opened, or mended

    @property
    def problems(self) -> tuple[Problem, ...]:
        """Those that remain."""
        return tuple(problem for disk in self.disks for problem in disk.problems)

    @property
    def repaired(self) -> tuple[str, ...]:
        return tuple(line for disk in self.disks for line in disk.repaired)


@operation
def check(
    places: Path | Iterable[Path],
    *,
    repair: bool = False,
    dry_run: bool = False,
    each: Callable[[Verdict], object] | None = None,
) -> Checked:
    """Say what is wrong with disks. `each` is shown every one as soon as it is done."""
    failures: list[MdrError] = []
    verdicts = []
    for name in disk_search.disks(names(places), failures.append, or_songs=True):
        verdicts.append(_examine(name, repair, dry_run, failures.append))
        staying_here(each)(verdicts[-1])
    if not verdicts and not failures:
        raise NotFoundError("no-images", file=", ".join(names(places)))
    has_opened_one = any(not v.problems or v.problems[0].code != UNREADABLE for v in verdicts)
    if failures and len(verdicts) < 2 and not has_opened_one:
        raise failures[0]
    return Checked(tuple(verdicts), tuple(failures))


def _examine(name: str, repair: bool, dry_run: bool, failed: Callable[[MdrError], None]) -> Verdict:
    """Check one disk. The lock is taken only if there is something to mend.

    Nothing on a capture can be mended, and the refusal to write it says what to do.
    """
    remembered = remembered_titles.recall(name) if os.path.isdir(name) else []
    try:
        seen = opening.for_listing(name)
        verdict = Verdict(name, checking.problems(seen, remembered))
    except MdrError as error:
        failed(error)
        return Verdict(name, (Problem(UNREADABLE, error.cause, False),))
    if repair and any(problem.repairable or seen.is_capture for problem in verdict.problems):
        try:
            with opening.for_writing(name, dry_run=dry_run).saving() as disk:
                mended = checking.repair(disk, remembered)
            return mended
        except MdrError as error:
            failed(error)
    return verdict
