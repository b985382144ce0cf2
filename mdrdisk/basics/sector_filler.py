"""The text that imaging tools leave in place of a sector that they could not read."""

import re

MARK = b"-=[BAD SECTOR]=-"
SECTOR = MARK * 32
_TWICE = MARK * 2
_RUN = re.compile(b"(?:%s)+" % re.escape(MARK))


def first(data: bytes) -> int:
    """The offset of the first filler in a file, or -1."""
    return data.find(_TWICE)


def sectors(data: bytes) -> list[int]:
    """Which of the sectors in `data` are filler, wholly or from some point to their end."""
    last_bytes, found = data[511::512], []
    n = last_bytes.find(MARK[-1])
    while n >= 0:
        if data.endswith(MARK, n * 512, n * 512 + 512):
            found.append(n)
        n = last_bytes.find(MARK[-1], n + 1)
    return found


def zeroed(data: bytes) -> bytes:
    """With zeros in place of the filler, so that no name or title can be read from it."""
    return _RUN.sub(lambda run: bytes(len(run[0])), data) if MARK in data else data


def spans(data: bytes) -> list[range]:
    return [range(*run.span()) for run in _RUN.finditer(data)] if MARK in data else []


def lost_spans(data: bytes) -> list[range]:
    """The runs of whole sectors in a file that hold any filler. The last may be a part of one."""
    runs: list[range] = []
    for number in sectors(data + SECTOR[len(data) % 512 :] if _ends_in_it(data) else data):
        start = runs.pop().start if runs and runs[-1].stop == number * 512 else number * 512
        runs.append(range(start, min(number * 512 + 512, len(data))))
    return runs


def _ends_in_it(data: bytes) -> bool:
    rest = len(data) % 512
    return rest > 0 and data.endswith(SECTOR[:rest])


def touches(spans: list[range], start: int, end: int) -> bool:
    return any(span.start < end and start < span.stop for span in spans)
