"""One removable drive, and whether an emulator could use it."""

import os
import shutil
import subprocess
from dataclasses import dataclass, replace

from mdrdisk.basics.errors import MdrError
from mdrdisk.basics.messages import Message

FAT = "FAT"
LARGEST_FLOPPY = 3_000_000  # bytes
# Larger drives are for backups. One that calls itself fixed is a hard disk or an SSD, unless small.
_LARGEST_STICK, _LARGEST_FIXED_STICK = 300 * 10**9, 70 * 10**9
_COMMAND_SECONDS = 20


@dataclass(frozen=True)
class RemovableDrive:
    device: str  # as `read` takes it
    name: str = ""  # its label, or else its maker's name for it
    folder: str | None = None  # where its files are, if the system has opened it
    filesystem: str = ""  # empty if it has none, or the system does not say
    size: int | None = None
    free: int | None = None
    serial: str = ""  # of its file system, which tells one stick from the next in a socket
    is_floppy: bool = False
    read_only: bool = False
    has_gpt: bool = False
    is_stick: bool = True  # or a card. False only if it is plainly neither

    @property
    def wrong_format(self) -> MdrError | None:
        """Why an emulator would ignore it."""
        where, remedy = self.name or self.device, "advice.format-stick"
        if self.filesystem in (FAT, ""):
            return None
        if not self.is_stick:
            return MdrError("no-stick", file=where)
        return MdrError("stick-not-fat", remedy, where, filesystem=self.filesystem)

    @property
    def warning(self) -> Message | None:
        """Why some emulators may ignore it, though others read it."""
        return Message("stick-has-gpt") if self.has_gpt and not self.wrong_format else None

    @property
    def problem(self) -> MdrError | None:
        """Why no disks should be put on it."""
        where = self.name or self.device
        if self.is_floppy:
            return None
        if error := self.wrong_format:
            return error
        if self.folder is None and not self.is_stick:
            return MdrError("no-stick", file=where)
        if self.folder is None:
            return MdrError("stick-not-open" if self.filesystem else "stick-unreadable", file=where)
        return MdrError("stick-read-only", file=where) if self.read_only else None


def could_be_a_stick(size: int, *, is_fixed: bool = False) -> bool:
    """`size` is that of the whole drive, where that is known."""
    return size <= (_LARGEST_FIXED_STICK if is_fixed else _LARGEST_STICK)


def filesystem_named(name: str) -> str:
    """Each system has its own words for the same ones."""
    if name.lower() in ("vfat", "msdos", "fat", "fat12", "fat16", "fat32"):
        return FAT
    return {"exfat": "exFAT", "ntfs": "NTFS"}.get(name.lower(), name)


def measured(drive: RemovableDrive) -> RemovableDrive | None:
    """With what only the drive itself can say, which may take long. None if it has gone."""
    if drive.folder is None:
        return drive
    try:
        usage = shutil.disk_usage(drive.folder)
    except OSError:
        return None
    read_only = drive.read_only or not os.access(drive.folder, os.W_OK)
    is_stick = drive.is_stick and could_be_a_stick(usage.total)
    return replace(drive, size=usage.total, free=usage.free, read_only=read_only, is_stick=is_stick)


def output_of(*command: str) -> bytes:
    """Of one of the system's own programs."""
    try:
        return subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=True,
            timeout=_COMMAND_SECONDS,
        ).stdout
    except (OSError, subprocess.SubprocessError) as error:
        raise MdrError("drives-not-listed", program=command[0]) from error
