"""The `mdr://` opener. Only PyFilesystem loads it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from fs import errors
from fs.base import FS
from fs.opener.base import Opener

from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.request import Request
from mdrdisk.contracts.store import StoreEditor
from mdrdisk.disks import opening
from mdrdisk.filesystem import DiskFS, literal
from mdrdisk.lookup import disk_kinds
from mdrdisk.sticks.upkeep import keeping_indexes


class _OwnedFS(DiskFS):
    """Opened by URL. It takes the lock at the first write, and saves when it is closed."""

    def _can_write(self) -> bool:
        return True

    @contextmanager
    def _editing(self, path: str) -> Iterator[StoreEditor]:
        if self.disk.lock is None:
            try:
                self.disk = opening.for_writing(self.disk.path)
            except MdrError as error:
                raise errors.ResourceReadOnly(path, error, literal(error)) from error
        with super()._editing(path) as editor:
            yield editor

    def __exit__(self, kind: object, *_: object) -> None:
        if kind is not None:
            self.disk.close()
        self.close()

    def close(self) -> None:
        try:
            if not self.isclosed() and self.disk.lock:
                self.flush()
            with keeping_indexes():
                self.disk.save()
                self.disk.close()  # or a `pack` that waits for it would keep us from the index
        finally:
            self.disk.close()
            super().close()


class DiskOpener(Opener):
    protocols = ["mdr"]  # noqa: RUF012

    def open_fs(
        self, fs_url: str, parse_result: Any, writeable: bool, create: bool, cwd: str
    ) -> FS:
        name, kind = os.path.join(cwd, parse_result.resource), disk_kinds.named(None)
        try:
            if create:
                return _OwnedFS(opening.for_writing(name, lambda: Request(kind, kind.sizes[0])))
            return _OwnedFS(opening.for_reading(name))
        except MdrError as error:
            raise errors.CreateFailed(literal(error), error) from error
