"""Windows' removable drives, by their letters."""

import ctypes
import os
import re
import string
import sys
from ctypes import wintypes
from dataclasses import replace

from mdrdisk.removable import drive as drives
from mdrdisk.removable.drive import RemovableDrive

assert sys.platform == "win32"

_REMOVABLE, _READ_ONLY_VOLUME, _NO_ERROR_BOXES = 2, 0x80000, 1
_UNRECOGNISED_VOLUME = 1005
_LONGEST_NAME = 261
_kernel = ctypes.WinDLL("kernel32", use_last_error=True)


def attached() -> list[RemovableDrive]:
    """None of these calls touches a drive."""
    present, own = _kernel.GetLogicalDrives(), _systems_letter()
    letters = (f"{c}:" for bit, c in enumerate(string.ascii_uppercase) if present >> bit & 1)
    return [
        RemovableDrive(letter, folder=f"{letter}\\", is_floppy=_is_floppy(letter))
        for letter in letters
        if letter != own and _kernel.GetDriveTypeW(f"{letter}\\") == _REMOVABLE
    ]


def _systems_letter() -> str:
    return os.environ.get("SYSTEMDRIVE", "C:").upper()


def opened_at(device: str) -> list[str] | None:
    """None for the system's drive, or one with no letter. Any other is locked, not unmounted."""
    letter = device.removeprefix("\\\\.\\").upper()
    return [] if re.fullmatch("[A-Z]:", letter) and letter != _systems_letter() else None


def unmounting(device: str, folder: str) -> list[list[str]]:
    return []


def _is_floppy(letter: str) -> bool:
    device = ctypes.create_unicode_buffer(_LONGEST_NAME)
    _kernel.QueryDosDeviceW(letter, device, _LONGEST_NAME)
    return "floppy" in device.value.lower()


def measured(drive: RemovableDrive) -> RemovableDrive | None:
    """None for a card reader with no card. A floppy is not asked, or its motor would not rest."""
    if drive.is_floppy:
        return drive
    _kernel.SetThreadErrorMode(_NO_ERROR_BOXES, None)  # or Windows asks for a disk
    label, filesystem = (ctypes.create_unicode_buffer(_LONGEST_NAME) for _ in range(2))
    serial, flags = wintypes.DWORD(), wintypes.DWORD()
    has_answered = _kernel.GetVolumeInformationW(
        *(drive.folder, label, _LONGEST_NAME, ctypes.byref(serial), None),
        *(ctypes.byref(flags), filesystem, _LONGEST_NAME),
    )
    if not has_answered:
        is_unformatted = ctypes.get_last_error() == _UNRECOGNISED_VOLUME
        return replace(drive, folder=None) if is_unformatted else None
    known = replace(
        drive,
        name=label.value,
        filesystem=drives.filesystem_named(filesystem.value),
        serial=f"{serial.value:08X}",
        read_only=bool(flags.value & _READ_ONLY_VOLUME),
    )
    return drives.measured(known)
