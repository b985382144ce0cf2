"""The Windows calls whose real error matters.

Python's `open` and `read` give 'permission denied' alike for a missing right, a file in use, an
empty drive and a bad sector. These raise an OSError with `winerror`.
"""

import ctypes
import msvcrt
import os
import sys
from ctypes import wintypes

assert sys.platform == "win32"

_GENERIC_READ, _OPEN_EXISTING, _SHARE_READ_WRITE = 0x80000000, 3, 3
_NO_HANDLE = wintypes.HANDLE(-1).value

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.CreateFileW.restype = wintypes.HANDLE
_kernel.CreateFileW.argtypes = (
    *(wintypes.LPCWSTR, wintypes.DWORD, wintypes.DWORD, wintypes.LPVOID),
    *(wintypes.DWORD, wintypes.DWORD, wintypes.HANDLE),
)
_kernel.ReadFile.argtypes = (
    *(wintypes.HANDLE, wintypes.LPVOID, wintypes.DWORD, wintypes.LPDWORD, wintypes.LPVOID),
)


def open_to_read(path: str, *, alone: bool = False) -> int:
    """A file descriptor. `alone` fails if any other program has the file open."""
    sharing = 0 if alone else _SHARE_READ_WRITE
    handle = _kernel.CreateFileW(path, _GENERIC_READ, sharing, None, _OPEN_EXISTING, 0, None)
    if handle == _NO_HANDLE:
        raise ctypes.WinError(ctypes.get_last_error())
    return msvcrt.open_osfhandle(handle, os.O_RDONLY | os.O_NOINHERIT)


def read_into(descriptor: int, space: memoryview) -> int:
    handle, count = msvcrt.get_osfhandle(descriptor), wintypes.DWORD()
    start = ctypes.addressof(ctypes.c_char.from_buffer(space))
    if not _kernel.ReadFile(handle, start, len(space), ctypes.byref(count), None):
        raise ctypes.WinError(ctypes.get_last_error())
    return count.value
