"""E-SEQ is a family of formats with one signature. Marks in the header tell its members apart."""

from typing import NamedTuple


class Mark(NamedTuple):
    at: int
    data: bytes

    def is_in(self, file: bytes) -> bool:
        return file.startswith(self.data, self.at)


SIGNATURE = Mark(0x07, b"COM-ESEQ")
FIL = Mark(0x17, b"\x80\0\x40\0\x50\0\0\0")
MDA = Mark(0x17, b"\x80\0\x21\0\x30\0\0\0")
Q11 = Mark(0x0F, b"Q11V1.00")


def mark_of(data: bytes) -> Mark | None:
    """None for any other file, and for the one member that has no mark: the EVT."""
    if not SIGNATURE.is_in(data):
        return None
    return next((mark for mark in (Q11, FIL, MDA) if mark.is_in(data)), None)
