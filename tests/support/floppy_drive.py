"""A file that stands in for a floppy in a drive, and faults for it to have."""

import errno
import os

from mdrdisk.devices import raw
from mdrdisk.removable import listing


def files_are_drives(patch=setattr):
    """Any file whose name starts with 'drive' passes for a whole device that is not mounted."""
    patch(raw, "is_device", lambda path: os.path.basename(path).startswith("drive"))
    patch(listing.system, "opened_at", lambda device: [])


def fail(patch, method, fault, after=0):
    """From a later call on, a method raises an errno, or is `fault` itself. Returns its calls."""
    real, calls = getattr(raw.Drive, method), []

    def failing(self, *arguments):
        calls.append(arguments)
        if len(calls) <= after:
            return real(self, *arguments)
        if fault in errno.errorcode:
            raise OSError(fault, os.strerror(fault))
        return fault(self, *arguments)

    patch(raw.Drive, method, failing)
    return calls
