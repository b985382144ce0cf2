"""MIDI, EVT and B00 files, written byte by byte from their descriptions."""

import io
import random
import struct

import mido

XG_ON = b"\xf0\x43\x10\x4c\x00\x00\x7e\x00\xf7"
GM_ON = b"\xf0\x7e\x7f\x09\x01\xf7"
DISPLAY = b"\x43\x71\0\1\0\1\0"
NEXT_SONG = b"\xf0\x43\x70\x70\x70\x12\xf7"
CLOCK, START, STOP = b"\xfe\x78", b"\xfe\x7a", b"\xfe\x7c"


def number(value):
    digits = [value & 127]
    while value := value >> 7:
        digits.insert(0, value & 127 | 128)
    return bytes(digits)


def meta(kind, data):
    return bytes((255, kind)) + number(len(data)) + data


def sysex(message):
    return b"\xf0" + number(len(message) - 1) + message[1:]


def tempo(bpm):
    return meta(0x51, round(60e6 / bpm).to_bytes(3, "big"))


def track(events):
    """From (tick, bytes)."""
    body, last = bytearray(), 0
    for tick, message in sorted(events, key=lambda event: event[0]):
        body += number(tick - last) + message
        last = tick
    return bytes(body) + b"\0\xff\x2f\0"


def smf(*tracks, kind=None, division=480):
    bodies = [t if isinstance(t, bytes) else track(t) for t in tracks]
    kind = int(len(bodies) > 1) if kind is None else kind
    head = b"MThd" + struct.pack(">IHHH", 6, kind, len(bodies), division)
    return head + b"".join(b"MTrk" + struct.pack(">I", len(b)) + b for b in bodies)


def note(start, end, key, channel=0, velocity=100):
    return [
        (start, bytes((0x90 | channel, key, velocity))),
        (end, bytes((0x80 | channel, key, 64))),
    ]


def tune(title=None, channels=(0,), reset=None, key=60):
    """One beat on each channel."""
    events = [(0, meta(3, title if isinstance(title, bytes) else title.encode()))] if title else []
    events += [(0, sysex(reset))] if reset else []
    for channel in channels:
        events += note(0, 480, key, channel)
    return smf(events)


def captioned(lines=(), text=(), name=(), key=60):
    """A song of two tracks. The first has Yamaha's two lines, these texts and these names."""
    both = "".join(line.ljust(16) for line in lines).encode()
    events = [meta(0x7F, DISPLAY + both)] if lines else []
    for kind, words in ((1, text), (3, name)):
        events += (meta(kind, each.encode("cp1252")) for each in words)
    part = [(0, meta(3, b"Piano right")), *note(0, 480, key)]
    return smf([(0, event) for event in events], part)


def band(title, size, seed):
    """About `size` bytes of dense music: type 0 or 1, with or without running status."""
    chance = random.Random(seed)
    channels = chance.sample(range(16), chance.randint(4, 10))
    split, running = seed % 2, seed % 4 < 2
    bodies = [
        bytearray(b"\0" + meta(3, title.encode()) + b"\0" + sysex(XG_ON) + b"\0" + tempo(110))
    ]
    for voices in [[c] for c in channels] if split else [channels]:
        if split:
            bodies.append(bytearray())
        body, last = bodies[-1], None
        for channel in voices:
            body += bytes((0, 0xC0 | channel, chance.randrange(100), 0, 0xB0 | channel, 7, 100))
        while len(body) < size // (len(channels) if split else 1):
            status, key = 0x90 | chance.choice(voices), chance.randint(36, 90)
            for velocity in (chance.randint(30, 127), 0):
                body += number(chance.choice((0, 0, 0, 12, 30, 60, 120, 240)))
                body += bytes((status,) * (not running or status != last) + (key, velocity))
                last = status
    return smf(*(bytes(body) + b"\0\xff\x2f\0" for body in bodies))


def wait(ms):
    out = b""
    while ms > 127:
        step = min(ms, 16383)
        out += bytes((0xF4, step & 127, step >> 7))
        ms -= step
    return out + (bytes((0xF3, ms)) if ms else b"")


def evt_file(stream, title=b""):
    body = b"\xf1\x00" + stream + b"\xf2\x01" + title
    body += b"\xf6" * (-(256 + len(body)) % 2048)
    header = bytearray(256)
    header[0], header[7:15] = 0xFE, b"COM-ESEQ"
    struct.pack_into("<I", header, 3, 256 + len(body))
    struct.pack_into("<I", header, 0x1F, len(body))
    return bytes(header) + body


def evt(events, title=b""):
    """From (ms, bytes)."""
    stream, last = bytearray(), 0
    for ms, message in sorted(events, key=lambda event: event[0]):
        stream += wait(ms - last) + message
        last = ms
    return evt_file(bytes(stream), title)


def clocks(tempos, start=0):
    """The time of each clock in whole ms, for a tempo per beat, and the time after the last."""
    now, times = float(start), []
    for bpm in tempos:
        for _ in range(24):
            times.append(round(now))
            now += 2500 / bpm
    return [*times, round(now)]


def performance(title, size, seed):
    """About `size` bytes of playing on three keyboards to a steady rhythm."""
    chance = random.Random(seed)
    times = clocks([117] * max(2, size // 185))
    events = [(0, START), *((ms, CLOCK) for ms in times)]
    for ms in times[:-6:3]:
        start = ms + chance.randint(0, 9)
        events += note(start, start + 90, chance.randint(40, 84), chance.randrange(3))
    return evt(events, title.encode())


def b00(seed=0, model=0x36, sequences=(), patterns=None, kinds=(0, 1, 2, 4, 3)):
    """`patterns` maps an index to (beats, instruments, bar 1, bar 2), with the bars as bytes."""
    chance = random.Random(seed)
    registrations = bytearray(chance.randbytes(3316))
    registrations[46] = 100 - 40
    registrations[0xCA3:0xCF3] = b"\xff" * 80
    headers, bars = b"", b""
    for index in range(40):
        beats, instruments, first, second = (patterns or {}).get(index, (4, b"", b"", b""))
        headers += bytes((beats - 1,)) + instruments.ljust(16, b"\0")
        headers += struct.pack("<HBB", len(bars), len(first) + 1, 0)
        bars += first + b"\xff" + second + b"\xff"
    blocks = {
        0: bytes(registrations),
        1: chance.randbytes(7360),
        2: chance.randbytes(256),
        4: b"".join(s.ljust(240, b"\xff") for s in (*sequences, b"", b"", b"", b"")[:4]),
        3: headers + struct.pack("<H", len(bars)) + bytes(40) + bars + b"\0\0",
    }
    data = b"\xf0\x43\x70\x78\x00" + bytes((model,))
    for kind in kinds:
        body = blocks[kind]
        data += bytes((kind, 0, len(body) % 128, len(body) // 128, 0, 0))
        data += body + bytes((127 - sum(body) % 128,))
    data += b"\xf7"
    return data + chance.randbytes(-len(data) % 2048)


def heard(data):
    """(seconds, message) for a MIDI file, as mido plays it."""
    now, events = 0.0, []
    for message in mido.MidiFile(file=io.BytesIO(data)):
        now += message.time
        events.append((now, message))
    return events


def ticked(data):
    """(tick, message), and the ticks to a beat."""
    file = mido.MidiFile(file=io.BytesIO(data))
    now, events = 0, []
    for message in mido.merge_tracks(file.tracks):
        now += message.time
        events.append((now, message))
    return events, file.ticks_per_beat


def strikes(events):
    return [(at, m) for at, m in events if m.type == "note_on" and m.velocity]


def read_evt(data):
    """(ms, message) and the title, for a file with explicit status bytes."""
    at, now, events = 258, 0, []
    assert data[256:258] == b"\xf1\x00"
    while (status := data[at]) != 0xF2:
        size = {0xF3: 2, 0xF4: 3, 0xFE: 4 if data[at + 1] == 0x72 else 2}.get(status)
        size = size or (data.index(0xF7, at) - at + 1 if status == 0xF0 else 3 - (status >> 5 == 6))
        if status in (0xF3, 0xF4):
            now += data[at + 1] + 128 * data[at + 2] * (status == 0xF4)
        else:
            events.append((now, data[at : at + size]))
        at += size
    return events, data[at + 2 :].rstrip(b"\xf6")


def fil(stream, title=b"", bpm=120, protected=False, name=b"SONG    FIL"):
    """A Disklavier song, put together without the code under test."""
    stream = b"\xf1\0" + stream + b"\xf2"
    header = b"\xfe\0\0" + (0x77 + len(stream)).to_bytes(4, "little") + b"COM-ESEQ" + bytes(8)
    header += b"\x80\0\x40\0\x50\0\0\0" + len(stream).to_bytes(4, "little")
    header += bytes((1, bpm - 29, 0, 0)) + name + bytes((0, bpm - 29, 3, 4))
    header = header.ljust(0x4F, b"\0") + bytes([0x80 * protected])
    data = header.ljust(0x57, b"\0") + title.ljust(32) + stream
    return data + bytes(-len(data) % 2048)


def pianodir(files):
    """From songs by their 11-byte names. Its totals are left at zero but for the count."""
    records = b"".join(name + data[0x32:0x77] for name, data in files.items())
    data = (b"\xfe\0\0\0\x14\0\0PIANODIR\0" + records).ljust(0x12D0, b"\0") + b"Album".ljust(64)
    return (data + bytes(6) + bytes([len(files) + 1])).ljust(6144, b"\0")


def psong(titles):
    """From titles by their 11-byte names."""

    def lines(*words):
        return b"".join(each.ljust(14) + b"\r\n" for each in words)

    count = b"%03d" % len(titles)
    blocks = (lines(n) + t.ljust(32) + lines(b"P.PLAYER", *[b""] * 7) for n, t in titles.items())
    return lines(b"PSONG   MNG", b"MAX" + count, b"FILE" + count, *[b""] * 5) + b"".join(blocks)


def mda(stream, name):
    """A Clavinova song."""
    header = b"\xfe\0\0\xff\xff\0\0COM-ESEQ" + b" " * 8 + b"\x80\0\x21\0\x30\0\0\0" + bytes(5)
    return (header + b"\x5b\0\0" + name).ljust(0x57, b"\0") + b"\xf1\0" + stream + b"\xf2"


def music_dir(names, order):
    """From the records' 11-byte names, and each song's record, with FF for a gap."""
    size = (0xA0 + 48 * len(names)).to_bytes(4, "little")
    header = (b"\xfe\0\0" + size + b"MUSICDIR").ljust(0x50, b"\0") + bytes((11, len(order)))
    table = header.ljust(0x60, b"\0") + bytes(order).ljust(64, b"\xff")
    return table + b"".join(name.ljust(48, b"\0") for name in names)
