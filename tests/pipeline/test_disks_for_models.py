import gzip
from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs

TWO_TRACKS = songs.smf([(0, songs.meta(3, b"Duet"))], songs.note(0, 480, 60))


@pytest.fixture
def song(write):
    return write("song.mid", TWO_TRACKS)


def shape(cli, image="disk.img"):
    listed = cli("ls", image, "--json").json
    return listed["kind"], listed["size"]


@pytest.mark.parametrize(
    ("model", "kind", "size"),
    [
        ("EL-90", "electone", "720k"),
        ("MX100B", "disklavier", "720k"),
        ("Mark II", "disklavier", "720k"),
        ("mark 3", "midi", "1440k"),
        ("PSR-620", "midi", "720k"),
        ("PSR-740", "midi", "1440k"),
        ("Chili", "midi", "1440k"),
        ("Yamaha PSR-8000", "psr8000", "1440k"),
    ],
)
def test_a_model_gets_its_disk(cli, mtools, song, model, kind, size):
    cli("new", "empty.img", "--for", model)
    cli("add", "disk.img", song, "--for", model)
    assert shape(cli) == shape(cli, "empty.img") == (kind, size)
    assert (cli.titles(), mtools.complaints("disk.img")) == (["Duet"], [])


def test_what_a_model_cannot_read_is_refused(cli, song):
    cli.refuses("new", "a.img", "--for", "EL-40", "--size", "1440k", because="wrong-disk-size")
    cli.refuses("add", "a.img", song, "--for", "MX80", "--midi", because="model-reads-no-midi")
    cli("new", "large.img", "--for", "PSR-740")
    cli.refuses("add", "large.img", song, "--for", "MDF2", because="wrong-disk-size")
    cli.refuses("add", "large.img", song, "--for", "EL-90", because="disk-not-for-model")
    assert "no such disk" in cli("new", "a.img", "--for", "ep90", code=2).err


@pytest.mark.parametrize(
    ("model", "tracks", "merged"),
    [("PSR-620", 2, True), ("PSR-740", 18, False), ("CVP-201", 17, False), ("CVP-201", 18, True)],
)
def test_tracks_are_merged_only_where_they_must_be(cli, write, mtools, model, tracks, merged):
    data = songs.smf(*(songs.note(0, 480, 40 + n) for n in range(tracks)))
    result = cli("add", "disk.img", write("a.mid", data), "--for", model)
    (stored,) = mtools.files("disk.img").values()
    assert result.says("merged-for-model") == (stored[8:12] == b"\0\0\0\1") == merged
    assert (stored == data) != merged
    assert len(songs.strikes(songs.heard(stored))) == tracks


def test_a_mark_ii_keeps_to_its_midi_disk(cli, write, mtools, shared, song):
    write("disk.img", gzip.decompress((shared / "arrivals/markii.img.gz").read_bytes()))
    cli("add", song, "--for", "Mark II", "--midi")
    assert [data[8:12] for data in mtools.files("disk.img").values()] == [b"\0\0\0\1"] * 3
    mtools.put("disk.img", {"NOTES.TXT": b"mine"})
    assert cli("add", song, "--for", "Mark II").says("model-needs-bare-disk", "NOTES.TXT")


def test_a_later_piano_keeps_to_e_seq_where_that_is_there(cli, write, mtools, song):
    own = songs.fil(b"\x90\x3c\x7f\xf3\x10\x80\x3c\0")
    cli("add", "disk.img", write("own.fil", own), "--for", "Mark III")
    cli("add", song, "--for", "Mark III")
    assert (shape(cli), mtools.files("disk.img")["OWN.FIL"]) == (("disklavier", "720k"), own)
    cli.refuses("add", song, "--for", "Mark III", "--midi", because="disk-not-for-model")


def test_a_model_may_hold_fewer_songs_than_its_disk(cli, write):
    for n in range(61):
        write(f"in/{n}.mid", songs.tune(f"Etude {n}"))
    cli.refuses("add", "a.img", "in", "--for", "PSR-740", because="too-many-songs", naming=["60"])
    assert "61 of 99" in cli("add", "a.img", "in", "--for", "MDF3").out
    assert "on 2 new 1440k PSR-740 disks" in cli("pack", "in", "-o", "s", "--for", "psr740").out


@pytest.mark.parametrize(
    ("model", "interface", "code"),
    [
        ("MX100B", "shugart", 7),
        ("EL-90", "jppc-hdout", 0),
        ("EL-900", "ibmpc-hdout", 0),
        ("Mark II", None, 0),
        ("disklavier", "ibmpc", 0),
        ("PSR-8000", "ibmpc", 1),
    ],
)
def test_the_emulators_interface(cli, song, model, interface, code):
    packed = cli("pack", song, "-o", "stick", "--for", model, "--hfe")
    lines = [line for line in Path("stick/FF.CFG").read_text().splitlines() if "interface" in line]
    assert lines == ([f"interface = {interface}"] if interface else [])
    assert packed.says("interface-unknown") == (interface is None)
    cli("new", "a.hfe", "--for", model)
    assert [path.read_bytes()[16] for path in Path().rglob("*.hfe")] == [code, code]


def test_a_stick_remembers_its_model(cli, song):
    cli("pack", song, "-o", "stick", "--for", "PSR-620")
    assert "1 already there" in cli("pack", song, "-o", "stick").out


def test_the_owners_model_stands_in(cli, song):
    cli("models", "--mine", "Mark III")
    assert cli("add", "a.img", song).says("for-your-model", "Mark III")
    cli("new", "b.img", "--for", "disklavier")
    cli("add", "c.img", song, "--for", "psr8000")
    assert not cli("add", "c.img", song).says("for-your-model")
    assert [shape(cli, f"{name}.img")[0] for name in "abc"] == ["midi", "midi", "psr8000"]
    assert mdrdisk.pack(song, "stick").instrument == "PSR-8000"


def test_of_two_models_the_disk_or_the_song_decides(cli, write, song):
    for model in ("EL-40", "MX80"):
        cli("models", "--mine", model)
    cli.refuses("add", "a.img", song, because="which-model", naming=["EL-40", "MX80"])
    assert cli("add", "a.img", write("a.evt", songs.evt([]))).says("for-your-model", "EL-40")
    assert cli("add", "a.img", song).says("for-your-model", "EL-40")
    assert "MX80" in cli("pack", song, "-o", "stick", "--for", "disklavier").out


def test_a_stagea_stands_in_only_for_folders(cli, song):
    cli("models", "--mine", "ELS-02")
    assert "ELS-02 song folder" in cli("pack", song, "-o", "usb").out
    cli("add", "disk.img", song)
    assert shape(cli)[0] == "psr8000"


@pytest.mark.parametrize("place", ["disk.img", "folder/"])
def test_a_program_names_the_model_once(song, place):
    with mdrdisk.create(place, model="MDF2") as disk:
        assert (disk.add(song).smf, disk.add(song, model="MDF3").smf) == (0, 1)
    assert mdrdisk.open(place).kind == "midi"


@pytest.mark.parametrize(("model", "kind"), [("PSR-740", "midi"), ("EL-90", "psr8000")])
def test_the_owners_model_takes_a_plain_disk_only_if_it_reads_one(cli, mtools, song, model, kind):
    mtools.make("disk.img", {"WALTZ.MID": songs.tune("Waltz")})
    cli("models", "--mine", model)
    cli("add", song)
    assert (shape(cli)[0], cli.titles()) == (kind, ["Waltz", "Duet"])


def test_a_program_cannot_name_another_kind_unnoticed(song):
    with mdrdisk.create("disk.img") as disk, pytest.raises(mdrdisk.MdrError) as refusal:
        disk.add(song, model="electone")
    assert refusal.value.code == "disk-not-for-model"
