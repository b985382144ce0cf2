"""The `mdr://` opener for PyFilesystem."""

import mdrdisk.instruments  # noqa: F401  (which registers them)
from mdrdisk.disks.fsview import DiskOpener

__all__ = ["DiskOpener"]
