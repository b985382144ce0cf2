"""The Windows calls whose real error matters.

Python's `open` and `read` give 'permission denied' alike for a missing right, a file in use, an
empty drive and a bad sector. These raise an OSError with `winerror`.
"""

import ctypes
import math
import msvcrt
import os
import struct
import sys
from collections.abc import Callable
from contextlib import suppress
from ctypes import wintypes

assert sys.platform == "win32"

_GENERIC_READ, _GENERIC_WRITE, _OPEN_EXISTING, _SHARE_READ_WRITE = 0x80000000, 0x40000000, 3, 3
_NO_BUFFERING, _WRITE_THROUGH = 0x20000000, 0x80000000
_LOCK_VOLUME, _DISMOUNT_VOLUME, _ALLOW_EVERY_SECTOR = 0x90018, 0x90020, 0x90083
_GET_DRIVE_GEOMETRY = 0x70000
_GEOMETRY = struct.Struct("<q4xIII")  # cylinders, heads, sectors to a track, bytes to a sector
_NO_HANDLE = wintypes.HANDLE(-1).value

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.CreateFileW.restype = wintypes.HANDLE
_kernel.CreateFileW.argtypes = (
    *(wintypes.LPCWSTR, wintypes.DWORD, wintypes.DWORD, wintypes.LPVOID),
    *(wintypes.DWORD, wintypes.DWORD, wintypes.HANDLE),
)
_kernel.ReadFile.argtypes = _kernel.WriteFile.argtypes = (
    *(wintypes.HANDLE, wintypes.LPVOID, wintypes.DWORD, wintypes.LPDWORD, wintypes.LPVOID),
)
_kernel.DeviceIoControl.argtypes = (
    *(wintypes.HANDLE, wintypes.DWORD, wintypes.LPVOID, wintypes.DWORD),
    *(wintypes.LPVOID, wintypes.DWORD, wintypes.LPDWORD, wintypes.LPVOID),
)


def _open(path: str, access: int, sharing: int, flags: int, mode: int) -> int:
    handle = _kernel.CreateFileW(path, access, sharing, None, _OPEN_EXISTING, flags, None)
    if handle == _NO_HANDLE:
        raise ctypes.WinError(ctypes.get_last_error())
    return msvcrt.open_osfhandle(handle, mode | os.O_NOINHERIT)


def open_to_read(path: str, *, alone: bool = False) -> int:
    """A file descriptor. `alone` fails if any other program has the file open."""
    return _open(path, _GENERIC_READ, 0 if alone else _SHARE_READ_WRITE, 0, os.O_RDONLY)


def open_volume_to_write(path: str) -> int:
    """A file descriptor whose reads and writes pass Windows' cache by."""
    access, flags = _GENERIC_READ | _GENERIC_WRITE, _NO_BUFFERING | _WRITE_THROUGH
    return _open(path, access, _SHARE_READ_WRITE, flags, os.O_RDWR)


def _transfer(call: Callable[..., int], descriptor: int, space: memoryview) -> int:
    handle, count = msvcrt.get_osfhandle(descriptor), wintypes.DWORD()
    start = ctypes.addressof(ctypes.c_char.from_buffer(space))
    if not call(handle, start, len(space), ctypes.byref(count), None):
        raise ctypes.WinError(ctypes.get_last_error())
    return count.value


def read_into(descriptor: int, space: memoryview) -> int:
    return _transfer(_kernel.ReadFile, descriptor, space)


def write_from(descriptor: int, space: memoryview) -> int:
    return _transfer(_kernel.WriteFile, descriptor, space)


def _control(descriptor: int, code: int, size: int = 0) -> bytes:
    handle, count = msvcrt.get_osfhandle(descriptor), wintypes.DWORD()
    answer = ctypes.create_string_buffer(size) if size else None
    if not _kernel.DeviceIoControl(handle, code, None, 0, answer, size, ctypes.byref(count), None):
        raise ctypes.WinError(ctypes.get_last_error())
    return answer.raw if answer else b""


def lock_volume(descriptor: int) -> None:
    """Keep all other programs off a volume until it is closed. It fails if one has a file open."""
    _control(descriptor, _LOCK_VOLUME)
    for code in (_ALLOW_EVERY_SECTOR, _DISMOUNT_VOLUME):
        with suppress(OSError):  # a volume with no file system needs neither
            _control(descriptor, code)


def drive_size(descriptor: int) -> int:
    """The bytes of the whole drive that a volume lies on."""
    geometry = _GEOMETRY.unpack(_control(descriptor, _GET_DRIVE_GEOMETRY, _GEOMETRY.size))
    return int(math.prod(geometry))
