"""A stick's index, corrected in a spreadsheet, gives its songs their titles."""

import csv
import io
import os
from pathlib import Path

import pytest

import mdrdisk
from tests.support import songs
from tests.support.folders import tree
from tests.support.sticks import indexed, listed, titles

FIRST = ["=Love", "007", "1/2", "Plain"]


@pytest.fixture(autouse=True)
def music(write):
    for n, title in enumerate(FIRST):
        write(f"Music/Jazz/{n}é.mid", songs.tune(title, key=50 + n))
    write("Music/Pop/a.mid", songs.tune("Pop"))


def save(rows, encoding="utf-8", **dialect):
    out = io.StringIO()
    writer = csv.DictWriter(out, list(rows[0]), **dialect)
    writer.writeheader()
    writer.writerows(rows)
    Path("titles.csv").write_bytes(out.getvalue().encode(encoding))


def corrected(**options):
    mdrdisk.pack("Music", "stick", **options)
    rows = indexed(whole=True)
    rows[3]["title"] = 'Café; "Noir", Nr 2'
    return rows


CORRECTED = [[*FIRST[:3], 'Cafe; "Noir", Nr 2'], ["Pop"]]
DIALECTS = {
    "Excel, US": {"encoding": "cp1252"},
    "Excel, German": {"encoding": "utf-8-sig", "delimiter": ";"},
    "Excel, Unicode text": {"encoding": "utf-16", "delimiter": "\t"},
    "Excel, old Mac": {"encoding": "mac_roman", "delimiter": ";", "lineterminator": "\r"},
    "Excel, MS-DOS": {"encoding": "cp850"},
    "LibreOffice": {"quoting": csv.QUOTE_ALL, "lineterminator": "\n"},
    "LibreOffice, apostrophes": {"quoting": csv.QUOTE_ALL, "quotechar": "'"},
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_however_it_was_saved_and_sorted(dialect):
    rows = corrected()
    rows[1] |= {"title": "7", "song": "2,0", "album": "Late"}
    save(rows[::-1][1:], **DIALECTS[dialect])
    done = mdrdisk.rename("stick", from_="titles.csv")
    assert (titles(), done.skipped, indexed()) == (CORRECTED, (), listed())
    assert [change[1:] for change in done.changes][1:] == [(None, "LATE", "JAZZ")]


def test_a_file_that_a_spreadsheet_showed_in_one_column():
    save(corrected())
    lines = Path("titles.csv").read_text(encoding="utf-8").splitlines()
    with open("titles.csv", "w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=";").writerows([line, "", ""] for line in sorted(lines))
    assert (mdrdisk.rename("stick", from_="titles.csv").skipped, titles()) == ((), CORRECTED)


@pytest.mark.parametrize(
    "options",
    [{}, {"emulator": "folders", "model": "EL-90"}, {"emulator": "gotek"}, {"model": "ELS-01"}],
)
def test_it_is_one_step_and_can_be_given_again(cli, options):
    rows = corrected(**options)
    rows[3]["title"], rows[4]["title"] = "Noir", "'-Rock"
    save([row | {"disk": row["disk"].lstrip("0") if options else row["disk"]} for row in rows])
    before = tree("stick")
    cli("rename", "stick", "--from", "titles.csv", "--dry-run")
    assert tree("stick") == before
    assert "Changed 2 titles" in cli("rename", "stick", "--from", "titles.csv").out
    assert titles() == [[*FIRST[:3], "Noir"], ["-Rock"]]
    assert "Changed 0 titles" in cli("rename", "stick", "--from", "titles.csv").out
    cli("undo", "stick")
    assert tree("stick") == before
    cli("undo", "stick", "--redo")
    save([rows[3] | {"title": "Blanc"}])
    cli("rename", "stick", "--from", "titles.csv")
    assert (titles()[0][3], mdrdisk.pack("Music", "stick").already) == ("Blanc", 5)


@pytest.mark.parametrize("columns", [6, 4])
def test_rows_that_no_longer_match_are_named_and_left(cli, columns):
    rows = [dict(list(row.items())[:columns]) | {"title": "New"} for row in corrected()]
    save(rows)
    cli("rm", "stick/0001 Jazz.img", 2)
    cli("mvdisk", "stick/0002 Pop.img", "0002 Rock")
    told = cli("rename", "stick", "--from", "titles.csv", code=1)
    assert titles() == [["New", "1/2", "Plain"], ["Pop"]]
    for row, why in ((3, "is-anothers"), (5, "has-no-song"), (6, "has-no-disk")):
        assert told.says(f"why.row-{why}", f"row {row}")


def test_the_id_tells_apart_songs_that_have_one_source(cli):
    cli("add", "gig.img", "Music/Jazz")
    cli("put", "gig.img", "-o", "stick")
    save([indexed(whole=True)[0] | {"title": "New"}])
    cli("mv", "stick/0001 gig.img", 1, 2)
    cli.refuses("rename", "stick", "--from", "titles.csv", because="why.row-is-anothers")


def test_an_old_row_takes_back_no_later_title(cli):
    save(corrected())
    cli("rename", "stick/0002 Pop.img", 1, "Mine")
    cli("rename", "stick/0002 Pop.img", "--album", "Own")
    assert cli("rename", "stick", "--from", "titles.csv", code=1).says("why.retitled-since")
    assert listed()[-1][2:] == ("Mine", "OWN")


def test_spoiled_empty_and_contradicting_cells_are_left(cli):
    rows = corrected()
    spoiled = [row | {"title": t} for row, t in zip(rows, ("#NAME?", "", "02. Jan"), strict=False)]
    save([*spoiled, rows[4] | {"title": "A"}, rows[4] | {"title": "B"}])
    told = cli("rename", "stick", "--from", "titles.csv", code=1)
    assert (titles(), told.err.count("skipped:")) == ([FIRST, ["Pop"]], 5)


def test_the_sticks_own_index_can_be_edited_in_place(cli):
    save(corrected())
    os.replace("titles.csv", "stick/index.csv")
    cli("rename", "stick", "--from", "stick/index.csv")
    assert (titles(), indexed()) == (CORRECTED, listed())


def test_a_folder_of_disks_and_a_folder_that_is_one(cli):
    os.mkdir("disks")
    cli("add", "disks/a.img", "Music/Pop")
    cli("add", "-i", "Album/", "Music/Pop")
    for place, disk in (("disks", "a.img"), ("Album", "Album")):
        save([{"Title": "New", "Disk": disk, "Song": "1"}])
        cli("rename", place, "--from", "titles.csv")
    assert cli.titles("disks/a.img") == cli.titles("Album") == ["New"]
    assert os.listdir("disks") == ["a.img"]


def test_what_is_no_such_table_is_refused(cli, write):
    mdrdisk.pack("Music", "stick")
    for data, code in (
        (b"PK\3\4", "not-csv"),
        (b"a,b\n1,2", "columns-lacking"),
        (b"", "columns-lacking"),
        (b"disk,song,title,title", "column-twice"),
    ):
        cli.refuses("rename", "stick", "--from", write("t.csv", data), because=code)
    cli.refuses("rename", "stick", "--from", "absent.csv", because="no-such-file")
    cli("rename", "stick", 1, "A", "--from", "t.csv", code=2)
