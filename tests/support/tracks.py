"""Tracks, and captures of them, written here one cell at a time and without mdrdisk."""

import struct
from binascii import crc_hqx

import numpy as np

# Each has a seed, and the arguments of `worn`.
MOST_WEAR = [(1, 0.02, 0.02, 210), (2, 0.02, 0.12, 100), (3, -0.02, 0.02, 200)]
SYNC = "0100010010001001" * 3


def cells(data, previous="0"):
    out = []
    for bit in "".join(f"{byte:08b}" for byte in data):
        out.append(("1" if previous == bit == "0" else "0") + bit)
        previous = bit
    return "".join(out)


def field(body, good=True):
    crc = crc_hqx(b"\xa1\xa1\xa1" + body, 0xFFFF) ^ (not good)
    return cells(bytes(12)) + SYNC + cells(body + crc.to_bytes(2, "big") + b"\x4e" * 22, "1")


def written_track(
    cylinder, head, sectors, slips=(0,), turn=0, bad=(), order=(1, 6, 2, 7, 3, 8, 4, 9, 5)
):
    """As an instrument leaves it: interleaved, each data field a few cells off, and rotated."""
    bits = ""
    for n in order:
        bits += field(bytes((0xFE, cylinder, head, n, 2))) + "0" * slips[n % len(slips)]
        bits += field(b"\xfb" + sectors[(n - 1) * 512 : n * 512], n not in bad) + cells(
            b"\x4e" * 50
        )
    bits = (bits + cells(b"\x4e" * 2000))[: 200_000 if len(order) > 9 else 100_000]
    return bits[turn:] + bits[:turn]


def flux_of(bits, ticks=80):
    """The times from each change of flux to the next, in ticks of 25 ns."""
    ones = np.flatnonzero(np.frombuffer(bits.encode(), np.uint8) == ord("1"))
    return np.diff(ones, prepend=ones[-1] - len(bits)) * ticks


def scp(tracks, table=168, resolution=0, width=2):
    """`tracks` has each track's turns by its number."""
    turns, start = max(map(len, tracks.values())), 16 + 4 * table
    offsets, body = [0] * table, bytearray()
    for number, own in tracks.items():
        offsets[number], at = start + len(body), 4 + 12 * turns
        own = [*own, *[np.array([])] * (turns - len(own))]
        body += b"TRK" + bytes([number])
        for times in own:
            body += struct.pack("<III", int(times.sum()), len(times), at)
            at += width * len(times)
        body += b"".join(times.astype(f">u{width}").tobytes() for times in own)
    facts = bytes([0, 0x80, turns, 0, max(tracks), 3, 8 * (width == 1), 0, resolution, 0, 0, 0, 0])
    return b"SCP" + facts + struct.pack(f"<{table}I", *offsets) + body


def turns_in(file):
    """The opposite of `scp`."""
    tracks = {}
    for number, start in enumerate(struct.unpack_from("<168I", file, 16)):
        rows = (struct.unpack_from("<4xII", file, start + 4 + 12 * n) for n in range(file[5]))
        if start:
            tracks[number] = [np.frombuffer(file, ">u2", n, start + at) for n, at in rows]
    return tracks


def worn(tracks, seed, speed=0.0, wobble=0.0, jitter=0):
    """As a drive gives them that is off speed, wobbles within a turn, and moves each change.

    The wobble is the most by which the speed strays, as a share, one to five times in a turn.
    The jitter is the standard deviation of each change's own error, in ns.
    """
    chance = np.random.RandomState(seed)

    def wear(times):
        angle = 2 * np.pi * (np.cumsum(times) / times.sum() * chance.randint(1, 6) + chance.rand())
        moments = np.cumsum(times * (1 + speed) * (1 + wobble * np.sin(angle)))
        moments += chance.normal(0, jitter / 25, len(times))
        return np.diff(np.rint(moments), prepend=0).clip(1)

    return {number: list(map(wear, turns)) for number, turns in tracks.items()}


def imd(image, codes=(), order=range(1, 10), per_track=9):
    """`codes` has the record's code for sectors that were not read plainly, by their index."""
    file, codes = bytearray(b"IMD 1.18: 01/02/2003 04:05:06\r\nA comment\x1a"), dict(codes)
    for track in range(len(image) // 512 // per_track):
        file += bytes((5, *divmod(track, 2), per_track, 2, *order))
        for index in (track * per_track + number - 1 for number in order):
            sector = image[index * 512 : index * 512 + 512]
            code = codes.get(index, 1 if len(set(sector)) > 1 else 2)
            file += bytes([code]) + (sector if code % 2 else sector[:1] if code else b"")
    return bytes(file)
