import struct
from pathlib import Path

import pytest

from tests.support import songs

NOTE = b"\x90\x3c\x40\xf4\0\3\x90\x3c\0"
SONGS = {
    b"ZULU    FIL": songs.fil(NOTE, b"   First        Movement", protected=True),
    b"ALPHA   P01": songs.fil(NOTE * 2, b"Second"),
    b"MIKE    FIL": songs.fil(NOTE * 3, b"Third"),
}


def records(mtools, image="disk.img"):
    data = mtools.files(image)["PIANODIR.FIL"]
    return [data[at : at + 80] for at in range(0x10, 0x12D0, 80) if data[at]]


@pytest.fixture
def factory(mtools):
    """Hidden files, no boot sector, and a record that differs from its song as real ones do."""
    catalogue = bytearray(songs.pianodir(SONGS)[:5120])
    catalogue[0x10 + 0x2A] = 1
    files = {f"{n[:8].strip().decode()}.{n[8:].decode()}": data for n, data in SONGS.items()}
    mtools.make("disk.img", files | {"PIANODIR.FIL": catalogue})
    image = bytearray(Path("disk.img").read_bytes())
    for at in range(0xE00, 0xE80, 32):
        image[at + 11] = 0x27
    Path("disk.img").write_bytes(bytes(512) + image[512:])
    return [bytes(catalogue[at : at + 80]) for at in (0x10, 0x60, 0xB0)]


def test_a_new_disk_agrees_with_its_songs(cli, write, mtools):
    titles = ["Prelude in C sharp minor", "Short"]
    cli("new", "disk.img", "--for", "disklavier")
    cli("add", *(write(f"{n}.mid", songs.band(title, 3000, n)) for n, title in enumerate(titles)))
    files = dict(sorted(mtools.files("disk.img").items()))
    catalogue, stored = files.pop("PIANODIR.FIL"), list(files.values())
    assert (list(files), len(catalogue)) == (["PIANO001.FIL", "PIANO002.FIL"], 6144)
    assert catalogue[:0xB0] == b"\xfe\0\0\0\x14\0\0PIANODIR\0" + b"".join(
        d[0x27:0x77] for d in stored
    )
    ticks, waits = map(
        sum, zip(*(struct.unpack_from("<I2xH", d, 0x37) for d in stored), strict=True)
    )
    assert struct.unpack_from("<IHH", catalogue, 0x1310) == (ticks, waits, 3)
    assert cli.songs()[0]["lines"] == ["Prelude in C", "sharp minor"]
    assert (cli.titles(), cli.codes(), mtools.complaints("disk.img")) == (titles, [], [])
    assert Path("disk.img").stat().st_size == 737_280


def test_a_factory_disk(cli, factory):
    assert cli("ls", "--json").json["kind"] == "disklavier"
    assert cli.titles() == ["First Movement", "Second", "Third"]
    assert cli.codes() == ["boot-sector"]
    assert "'Album'" in cli("ls").out
    assert cli("find", "second", "--json").json["number"] == 2


def test_edits_keep_the_other_records(cli, write, mtools, factory):
    cli("mv", 1, 3)
    cli("rename", 1, "New")
    cli("rm", 2)
    cli("add", write("a.mid", songs.tune("Added")), "--at", 1)
    assert cli.titles() == ["Added", "New", "First Movement"]
    assert cli("rebuild").err == ""
    cli("check", "--repair")
    assert records(mtools)[1:] == [factory[1][:48] + b"New".ljust(32), factory[0]]
    files = mtools.files("disk.img")
    assert (len(files["PIANODIR.FIL"]), files["ALPHA.P01"]) == (5120, songs.fil(NOTE * 2, b"New"))


@pytest.mark.parametrize(
    "edit",
    [
        "rm 1",
        "rm ZULU.FIL",
        "rename 1 x",
        "add zulu.fil --at 1 --replace",
        "add zulu.fil --raw --replace",
    ],
)
def test_a_protected_song_needs_force(cli, write, factory, edit):
    before = write("zulu.fil", songs.fil(NOTE, b"Other")) and Path("disk.img").read_bytes()
    cli.refuses(*edit.split(), because="write-protected", naming=["1"])
    cli(*edit.split(), "--force")
    assert Path("disk.img").read_bytes() != before


@pytest.mark.long("titled")
@pytest.mark.parametrize("way", ["disk.img", "out", "titled", "out/*.*"])
def test_songs_travel_whole(cli, mtools, factory, way):
    cli("get", "disk.img", "-o", "out")
    cli("get", "disk.img", "-o", "titled", "--titles")
    for kind in ("disklavier", "psr8000", "electone", "stagea"):
        cli("add", "-i", kind, way, "--for", kind)
        assert sorted(cli.titles(kind)) == ["First Movement", "Second", "Third"]
    assert set(SONGS.values()) < set(mtools.files("disklavier").values())
    assert {r[11:] for r in records(mtools, "disklavier")} == {r[11:] for r in factory}


def test_a_whole_disk_to_midi(cli, factory):
    cli("convert", "disk.img", "midi/*.mid")
    made = {
        path.name: len(songs.strikes(songs.heard(path.read_bytes())))
        for path in Path("midi").iterdir()
    }
    assert made == {"01 First Movement.mid": 1, "02 Second.mid": 2, "03 Third.mid": 3}


def test_a_lost_catalogue_is_rebuilt(cli, factory):
    cli("rm", "PIANODIR.FIL")
    assert cli.codes() == ["boot-sector", "catalogue-absent", "song-uncatalogued"]
    cli("check", "--repair")
    assert (cli.titles(), cli.codes()) == (["First Movement", "Second", "Third"], [])


def test_sixty_songs_to_a_disk(cli, write):
    for n in range(61):
        write(f"in/{n}.fil", songs.fil(NOTE, b"Etude %d" % n))
    cli.refuses("add", "disk.img", "in", because="too-many-songs", naming=["60"])
    assert "61 songs on 2 new 720k Disklavier disks" in cli("pack", "in", "-o", "stick").out


def test_a_folder_holds_what_its_floppy_does(cli, write):
    cli("add", "-i", "drive/", write("a.fil", songs.fil(NOTE)))
    assert cli("ls", "drive", "--json").json["size"] == "720k"
    cli.refuses("add", "-i", "drive", write("b.fil", songs.fil(NOTE * 90_000)), because="no-space")


def test_midi_songs_are_not_hidden_by_accident(cli, write, mtools):
    write("a.fil", songs.fil(NOTE, b"Piano"))
    cli("add", "mixed.img", "a.fil", write("a.mid", songs.tune("Midi")))
    assert cli("ls", "mixed.img", "--json").json["kind"] == "psr8000"
    mtools.make("plain.img", {"A.MID": songs.tune()})
    cli.refuses("add", "plain.img", "a.fil", because="cannot-mix-midi-and-eseq")


def test_songs_that_share_a_stem_stay_apart(cli, write):
    for ending in ("FIL", "P01", "P02"):
        write(f"in/PIANO.{ending}", songs.fil(NOTE, ending.encode()))
    cli("add", "disk.img", "in")
    assert cli.titles() == ["FIL", "P01", "P02"]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("ending", ["\r\n", "\n"])
def test_a_later_disk(cli, write, mtools, ending, encoding):
    long = "Träumerei, from Kinderszenen 15b"
    titles = {
        b"02      MID": long.encode("cp1252"),
        b"01      MID": b"Two",
        b"03      MID": b"Three",
    }
    files = {f"0{n}.MID": songs.tune("Inner", key=60 + n) for n in (1, 2, 3)}
    saved = songs.psong(titles).decode("cp1252").replace("\r\n", ending).encode(encoding)
    mtools.make("disk.img", files | {"PSONG.MNG": saved})
    assert cli.titles() == [long, "Two", "Three"]
    cli("add", "psr.img", "disk.img", "--for", "psr8000")
    assert cli.titles("psr.img")[0] == "Traumerei, from Kinderszenen 1"
    for edit in ("rm 2", "mv 2 1", "rename 1 Élégie", "rebuild", "check"):
        cli(*edit.split(), "-i", "disk.img")
    del files["01.MID"]
    after = {b"03      MID": b"\xc9l\xe9gie", b"02      MID": titles[b"02      MID"]}
    assert mtools.files("disk.img") == files | {"PSONG.MNG": songs.psong(after)}


def test_adding_to_a_later_disk(cli, write, mtools):
    old = songs.psong({b"01      MID": b"One"})
    files = {"01.MID": songs.tune(), "PSONG.MNG": old, "STRAY.MID": songs.tune("Stray")}
    mtools.make("disk.img", files)
    new = songs.smf([(0, songs.meta(3, "Élégie".encode()))], songs.note(0, 480, 60))
    cli("add", write("a.mid", new), "--at", 2)
    assert (cli.titles(), cli.codes()) == (["One", "Élégie", "Stray"], [])
    found = mtools.files("disk.img")
    catalogue, blank = found["PSONG.MNG"], b" " * 14 + b"\r\n"
    assert (found["PIANO001.MID"], len(catalogue)) == (new, 0x80 + 3 * 0xB0)
    assert catalogue[:0x130] == old.replace(b"001", b"003")
    assert catalogue[0x130:0x1E0] == (
        b"PIANO001MID   \r\n"
        + b"\xc9l\xe9gie".ljust(32)
        + b"P.PLAYER      \r\nVer1.01       \r\nA,I,P,M,SMF1,0\r\n"
        + b"L".ljust(16)
        + 4 * blank
    )


def test_a_block_travels_between_later_disks(cli, mtools):
    theirs = songs.psong({b"01      MID": b"One"}).replace(b"P.PLAYER", b"P.OTHERS")
    mtools.make("a.img", {"01.MID": songs.tune(), "PSONG.MNG": theirs})
    mtools.make("b.img", {"PDISK.MNG": b"PDISK   MNG   \r\n".ljust(128)})
    cli("add", "b.img", "a.img:1")
    assert mtools.files("b.img")["PSONG.MNG"][0x8B:] == theirs[0x8B:]
    assert cli.codes("b.img") == []


@pytest.mark.parametrize(
    ("model", "stranger"), [("MX100B", "b.mid"), ("Mark III", "b.fil"), ("Mark III", "b.p01")]
)
def test_midi_and_eseq_songs_on_one_disk_are_reported_and_kept(cli, write, model, stranger):
    cli("add", write("a.mid", songs.tune("A")), "--for", model)
    assert cli.codes() == []
    write(stranger, songs.tune("B") if stranger == "b.mid" else songs.fil(b"\x90\x3c\x40"))
    cli("add", "--raw", stranger)
    before = Path("disk.img").read_bytes()
    cli("check", "--repair", code=1)
    assert (cli.codes(), Path("disk.img").read_bytes()) == (["mixed-formats"], before)
