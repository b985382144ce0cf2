"""A better title or conversion puts no song on a stick again.

Release a3519b6 wrote the disks in released-a3519b6-titles.zip. For each model it packed Music and
listed.img, removed the first song, and then packed More. It packed Odd on two sticks of its own.
"""

import os
import zipfile
from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs

MODELS = ["PSR-8000", "MX100B", "Mark III", "PSR-620", "EL-90", "ELS-01"]


@pytest.fixture(autouse=True)
def _released():
    with zipfile.ZipFile(Path(__file__).parents[1] / "released-a3519b6-titles.zip") as archive:
        archive.extractall()


def packed(sources, stick, **options):
    done = mdrdisk.pack(sources, stick, **options)
    assert not done.skipped
    return [title for disk in done.disks for title in disk.titles]


@pytest.mark.parametrize("model", MODELS)
def test_nothing_is_packed_again_even_from_another_place(model):
    assert packed(["Music", "listed.img", "More"], model) == []
    os.rename("Music", "Moved")
    assert packed(["Moved", "listed.img"], model) == []


@pytest.mark.parametrize("model", MODELS)
def test_songs_that_are_there_are_known_after_a_move(model):
    os.rename("Music", "Moved")
    os.remove("Moved/a_roll.mid")
    assert packed("Moved", model) == []


@pytest.mark.parametrize("model", MODELS)
def test_another_song_with_an_old_title_is_not_taken_for_it(write, model):
    write("Music/s1.mid", songs.captioned(name=["Country Scenes Opus 3", "Dawn"], key=70))
    write("Music/s3.mid", songs.captioned(name=["Country Scenes Opus 3", "Dusk"], key=71))
    assert [title[:4] for title in packed("Music", model)] == ["Dusk"]
    done = mdrdisk.pack("Music", model, update=True)
    assert ([song.title[:4] for song in done.replaced], done.removed) == (["Dawn"], ())


@pytest.mark.parametrize("model", MODELS)
def test_a_removed_piece_stays_away_though_its_neighbour_has_its_title(model):
    (disk,) = Path(model).glob("*Music*")
    with mdrdisk.open(disk, write=True) as opened:
        opened.remove(next(song for song in opened.songs if "Country" in song.title))
    assert packed("Music", model) == []


@pytest.mark.parametrize("model", MODELS)
def test_nor_do_titles_from_names_pack_any_again(model):
    assert packed("Music", model, title_from="name") == []


@pytest.mark.parametrize("model", MODELS)
def test_a_piece_with_an_old_ones_notes_and_work_is_still_new(write, model):
    write("Music/s3.mid", songs.captioned(name=["Country Scenes Opus 3", "Echo"], key=55))
    assert [title[:4] for title in packed("Music", model)] == ["Echo"]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("then", ["Music/", "Music\\\\", "C:\\\\Anna\\\\MUSIC\\\\", "./Music/"])
def test_a_source_is_known_however_its_path_was_written(write, model, then):
    ledger = Path(model, "index.jsonl")
    ledger.write_text(ledger.read_text().replace('"Music/', f'"{then}'))
    write("Music/s3.mid", songs.captioned(name=["Country Scenes Opus 3", "Echo"], key=55))
    today = os.path.abspath("Music") if then == "Music/" else "Music"
    assert [title[:4] for title in packed(today, model)] == ["Echo"]


@pytest.mark.parametrize("model", ["PSR-8000", "Mark III"])
def test_nor_do_blank_yamaha_lines_or_a_tracks_name_that_starts_like_a_karaoke_line(model):
    assert mdrdisk.pack("Odd", f"Odd for {model}").already == 2


def test_a_file_that_was_named_after_a_wrong_title_is_still_renumbered(cli):
    assert cli.songs("numbered.img")[10]["files"] == ["11HRESHO.MID"]
    cli("rm", "numbered.img", 1)
    song = cli.songs("numbered.img")[9]
    assert (song["title"], song["files"]) == ("Roll 11", ["10HRESHO.MID"])
