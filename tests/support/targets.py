"""What the fuzzer and the quick property tests feed bytes to.

Each target may return or raise MdrError. Anything else, an assertion included, is a finding.
"""

from contextlib import suppress
from functools import cache

from mdrdisk.basics.errors import MdrError
from mdrdisk.contracts.request import Request
from mdrdisk.delivery import adding, extracting
from mdrdisk.disks import check, opening, recover
from mdrdisk.disks.account.asked import Asked
from mdrdisk.disks.open_disk import OpenDisk
from mdrdisk.display import console
from mdrdisk.floppy import containers, hfe
from mdrdisk.floppy.geometry import GEOMETRIES
from mdrdisk.formats import fields
from mdrdisk.formats.field_copying import GroupCopy
from mdrdisk.formats.file_format import SMF
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.disklavier import eseq, music_dir, pianodir, psong
from mdrdisk.instruments.disklavier.disk import Disklavier
from mdrdisk.instruments.electone import b00, evt, evt_text, song_nam
from mdrdisk.instruments.electone.disk import Electone
from mdrdisk.instruments.electone.formats import B00
from mdrdisk.instruments.electone.rhythm_rendering import Programmer
from mdrdisk.instruments.electribe import e2pat, e2pat_fields
from mdrdisk.instruments.plain_midi.disk import MidiDisk
from mdrdisk.instruments.psr8000 import mng
from mdrdisk.instruments.psr8000.disk import Psr8000
from mdrdisk.instruments.stagea import els_song
from mdrdisk.lookup import detection, model_names
from mdrdisk.midi import coding, smf
from mdrdisk.midi.adjusting.adjustments import Adjustments
from mdrdisk.midi.summary import Summary
from mdrdisk.operations import show
from mdrdisk.operations.ls import listing
from mdrdisk.pipeline import adjusting, preparing
from tests.support import songs, tracks

GEOMETRY = GEOMETRIES["720k"]
_TITLES = "表ソング         \r\n" + "Waltz            \r\n" * 39
_LINES = "S001:SONGNAME     = 表\r\nS001:FOLDER       = SONG_001\r\nS002:SECFILE      = A.C02\r\n"


def _convert(item, *wishes):
    for extension, options in wishes:
        with suppress(MdrError):
            preparing.for_file(item, extension, Request(**options))


def _adjust(item):
    """A song that can be adjusted at all is as sound afterwards."""
    wanted = Adjustments(transpose=-13, tempo=1.5, loudness=0.5, mute=("left", "bass"), trim=True)
    with suppress(MdrError):
        data = adjusting.of_file(item, Request(adjustments=wanted))
        assert not detection.identify(item).condition(data).code.endswith("cut-off")


def _show(item):
    shown = show.view_of(preparing.piece_of(item), console.Details(all=True))
    assert list(shown.parts())


class _Unsaved:
    """Stands in for the file, so that a disk in memory can be changed."""

    target = "seed.img"


def fat(data):
    volume = containers.mount(data, by_size_alone=True)
    with suppress(MdrError):
        extracting.from_finds(recover.recover(volume))
    mount = OpenDisk("fuzz", volume, _Unsaved())
    listing(mount)
    extracting.from_disk(mount, None, titles=True)
    if any(problem.repairable for problem in check.problems(mount)):
        check.repair(mount)
        mount.contents()


def hfe_file(data):
    medium = hfe.HfeMedium(data)
    sectors = medium.read(0, 2 * GEOMETRY.cylinder_size)
    changed = sectors[:512] + bytes(reversed(sectors[512:1024])) + sectors[1024:]
    assert len(medium.store(changed)) == len(data)


def capture_file(data):
    volume = containers.mount(data, by_size_alone=True)
    assert len(volume.medium.read(0, volume.medium.size)) == volume.medium.size
    volume.medium.strangers()


def smf_file(data):
    item = SongFile("fuzz", "fuzz.mid", data)
    inner = smf.unwrap(data)
    full, quick = Summary(inner), Summary(inner, timed=False)
    assert (full.channels, full.damage, full.title) == (quick.channels, quick.damage, quick.title)
    assert full.seconds == Summary(inner, channels=False).seconds
    SMF.condition(data)
    song = coding.read(inner)
    _convert(item, (".mid", {"smf0": True}), (".mid", {"model": model_names.named("ep90")}))
    _convert(item, (".mid", {"model": model_names.named("ep70"), "gm": True}), (".fil", {}))
    _adjust(item)
    _show(item)
    if song.length / song.division < 2000:  # the clocks of a longer one take seconds to write
        _convert(item, (".evt", {}))


def mng_file(data):
    written = mng.parse(data).to_bytes()
    assert mng.parse(written).to_bytes() == written
    _show(SongFile("fuzz", "fuzz.mng", data))


def song_nam_file(data):
    titles = song_nam.Titles(data)
    first = titles[0]
    titles.move({0: 39, 39: 0})
    assert titles[39] == first
    assert len(song_nam.listed(titles.as_native())) == song_nam.SLOTS
    _show(SongFile("fuzz", "song.nam", data))


def els_file(data):
    catalogue = els_song.ElsCatalogue(data)
    records = catalogue.records()
    assert els_song.ElsCatalogue(catalogue.to_bytes()).records() == records
    catalogue.renumber({number: 1000 - number for number in records})
    assert catalogue.records() == {1000 - number: record for number, record in records.items()}
    assert len(catalogue.as_native().records()) == len(records)
    _show(SongFile("fuzz", "els_song.nam", data))


def eseq_file(data):
    item = SongFile("fuzz", "fuzz.fil", data)
    found = eseq.condition(data, timed=True)
    midi = preparing.for_file(item, ".mid") if eseq.variant_of(data) else eseq.Eseq(data)
    assert abs(Summary(midi).seconds - found.seconds) < 0.002
    _convert(item, (".mid", {"gm": True}))
    again = preparing.for_file(SongFile("fuzz", "fuzz.mid", midi), ".fil")
    assert eseq.condition(again).proven
    _adjust(item)
    _show(item)


def pianodir_file(data):
    catalogue = pianodir.PianoDir(data)
    again = pianodir.PianoDir(catalogue.to_bytes())
    assert (again.records, again.is_garbled, again.adds_up) == (catalogue.records, False, True)
    _show(SongFile("fuzz", "pianodir.fil", data))


def psong_file(data):
    catalogue = psong.PsongCatalogue(data)
    if not catalogue.is_garbled:
        assert psong.PsongCatalogue(catalogue.to_bytes()).blocks == catalogue.blocks
    psong.condition(data)
    psong.disk_title(data)
    _show(SongFile("fuzz", "psong.mng", data))


def music_dir_file(data):
    assert len(music_dir.listed(data)) <= music_dir.SONGS
    assert music_dir.condition(data).end <= len(data)
    _show(SongFile("fuzz", "music.dir", data))


def b00_file(data):
    item = SongFile("fuzz", "fuzz.b00", data)
    b00.condition(data)
    _show(item)
    record = B00.handler.record(item)
    assert record.seal(record.data) == data
    assert not fields.compare(record, record)
    with suppress(MdrError):
        copied = B00.handler.with_copy(item, item, GroupCopy("pattern.U1A", "pattern.U2A"))
        assert b00.parse(copied).faults == b00.parse(data).faults
    programmer = Programmer(data, None)
    for take in programmer.sequence_takes([], each=False):
        programmer.to_midi(take._replace(bars=take.bars[:8]))


def evt_file(data):
    data = evt.NEW_HEADER + data
    song = evt.parse(data)
    assert song.to_bytes() == data
    assert evt_text.read(evt_text.write(song)).to_bytes() == data
    assert song.milliseconds == max((ms for ms, _, _ in evt.tokens(song.stream)), default=0)
    evt.condition(data)
    item = SongFile("fuzz", "fuzz.evt", data)
    _convert(item, (".mid", {}), (".mid", {"gm": True}))
    _adjust(item)
    _show(item)


def evt_listing(data):
    evt.parse(evt_text.read(data).to_bytes())


def e2pat_file(data):
    """Only the first two parts come from the input, so that most inputs have the right size."""
    with suppress(MdrError):
        e2pat.parse(data).pattern(None)
    file = e2pat.header(False) + (data + _blank()[len(data) :])[: e2pat.PATTERN]
    item = SongFile("fuzz", "fuzz.e2pat", file)
    dump = preparing.for_file(item, ".syx")
    assert e2pat.parse(dump).pattern(None) == file[256:]
    _convert(item, (".mid", {}))
    _show(item)


def to_pattern(data):
    _convert(SongFile("fuzz", "fuzz.mid", data), (".e2pat", {}))


@cache
def _blank():
    return e2pat_fields.blank().data


def _disk(kind, files):
    request = Request(kind, "720k")
    mount = opening.blank("seed.img", request, "", _Unsaved())
    prepared = [preparing.for_disk([SongFile(name, name, data)], request) for name, data in files]
    adding.place(mount, request, prepared)
    with mount.editing("seed", Asked(written=["SUB", "SUB/A.MID"])) as editor:
        editor.make_folder("SUB", None)
        editor.create("A.MID", songs.tune("Inner"), editor.find("SUB"))
    return mount.contents().rstrip(b"\0")


def _flux(ticks, **options):
    """One track of nine IDs, and few enough sectors that the fuzzer's changes reach the header."""
    ids = "".join(tracks.field(bytes((0xFE, 0, 0, n, 2))) for n in range(9, 0, -1))
    times = tracks.flux_of(ids + tracks.field(b"\xfb" + bytes(range(256)) * 2), ticks)
    return tracks.scp({0: [times, times[:50]]}, table=2, **options)


@cache
def seeds(name):
    tunes = [songs.band("Band", 600, n) for n in range(4)] + [songs.tune("XG", (0, 9), songs.XG_ON)]
    played = songs.performance("Played", 400, 1)
    odd = songs.evt_file(
        b"\xb0\7\x64\0\0\xf3\5\xf0\x43\x70\x70\x78\1\2\xfe\x72\1\2\xcf\2\0", b"Odd"
    )
    rhythm = {0: (3, b"\1\2", b"\x80\x20\x98\x31", b"\x8c\x11")}
    piano = songs.fil(b"\xff\2\xb2\x40\x30\x90\x3c\x40\xf4\0\3\xfb\x74\3\xf9\3\2\xf3\5\x90\x3c\0")
    make = {
        "eseq": lambda: [piano[:160], piano[:15] + b"Q11V1.00".ljust(497, b"\0") + piano[119:160]],
        "pianodir": lambda: [songs.pianodir({b"A       FIL": piano, b"B       P01": piano})],
        "psong": lambda: [songs.psong({b"01      MID": b"One", b"02      MID": b"Two"})],
        "music-dir": lambda: [songs.music_dir([b"A       MDA", b"B       MDA"], [1, 0xFF, 0])],
        "fat": lambda: [
            _disk(Psr8000, [(f"{n}.mid", songs.band("Band", 1500, n)) for n in range(2)]),
            _disk(MidiDisk, [("a.mid", songs.tune("One")), ("b.mid", songs.tune())]),
            _disk(Electone, [("a.evt", played), ("b.evt", odd)]),
            _disk(Disklavier, [("a.fil", piano), ("b.mid", tunes[0])]),
        ],
        "scp": lambda: [_flux(ticks=80), _flux(ticks=20, resolution=3, width=1)],
        "imd": lambda: [tracks.imd(bytes(range(256)) * 2 + bytes(17 * 512), {3: 0, 4: 6})],
        "hfe": lambda: [
            signature + hfe.build(bytes(range(256)) * 36, GEOMETRY)[8:]
            for signature in (hfe.VERSION_1, hfe.VERSION_3)
        ],
        "smf": lambda: tunes,
        "mng": lambda: [
            mng.MngCatalogue().to_bytes(),
            mng.MngCatalogue().to_bytes().replace(b"\r", b""),
        ],
        "song-nam": lambda: [_TITLES.encode(name) for name in ("cp932", "utf-8-sig", "utf-16")],
        "els": lambda: [_LINES.encode(name) for name in ("cp932", "utf-8-sig", "utf-16")],
        "b00": lambda: [songs.b00(1, sequences=[b"\x43\0\x43\1\x09\2"], patterns=rhythm)],
        "evt": lambda: [played[256:].rstrip(b"\xf6"), odd[256:400]],
        "evt-text": lambda: [
            evt_text.write(evt.parse(d)) for d in (odd, odd[:280], b"\1" + odd[1:])
        ],
        "e2pat": lambda: [_blank()[:3700], e2pat.dump(_blank(), False)],
        "midi-to-e2pat": lambda: tunes,
    }
    return make[name]()


TARGETS = {
    "fat": fat,
    "hfe": hfe_file,
    "scp": capture_file,
    "imd": capture_file,
    "smf": smf_file,
    "mng": mng_file,
    "song-nam": song_nam_file,
    "els": els_file,
    "eseq": eseq_file,
    "pianodir": pianodir_file,
    "psong": psong_file,
    "music-dir": music_dir_file,
    "b00": b00_file,
    "evt": evt_file,
    "evt-text": evt_listing,
    "e2pat": e2pat_file,
    "midi-to-e2pat": to_pattern,
}


def survives(name, data):
    """True for a result and False for our own error."""
    try:
        TARGETS[name](data)
    except MdrError:
        return False
    return True
