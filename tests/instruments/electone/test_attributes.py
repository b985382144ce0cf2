"""The recorders of the HS and HX may refuse a file that has any attribute."""

import pytest

from tests.support import songs

SETTINGS = b"\xf0\x43\x70\x01" + bytes(300)


def archived(mtools, image):
    """Whether each file has the attribute, as mtools reads it."""
    lines = mtools.run("mattrib", "-i", image, "::*").stdout.decode().splitlines()
    return [bool(line.partition("::")[0].strip()) for line in lines]


@pytest.mark.parametrize(("model", "has"), [("HS", False), ("HX-1", False), ("EL-90", True)])
def test_only_those_models_get_none(cli, write, mtools, model, has):
    write("in/a.mid", songs.tune("A"))
    write("in/b.mid", songs.tune("B"))
    assert not cli("add", "in", "--for", model).says("model-shuns-attributes")
    cli("pack", "in", "-o", "stick", "--for", model)
    cli("add", "disk.img", "in/a.mid")
    cli("rename", "disk.img", 1, "月")  # which needs SONG.NAM
    cli("add", "disk.img", "--raw", write("a.txt", b"a"), "--for", model)
    assert archived(mtools, "disk.img") == [has] * 5
    assert archived(mtools, "stick/0001 in.img") == [has] * 2
    assert mtools.complaints("disk.img") == []


def test_their_settings_give_them_away_and_old_files_are_left_alone(cli, write, mtools):
    mtools.make("hs.img", {"MDR_00.R00": SETTINGS})
    cli("add", "new.img", "hs.img")
    assert archived(mtools, "new.img") == [False]
    told = cli("add", "hs.img", write("a.mid", songs.tune("A")), "--for", "HS")
    assert told.says("model-shuns-attributes", "MDR_00.R00")
    assert archived(mtools, "hs.img") == [True, False]
    assert cli("put", "hs.img", "-o", "stick", "--for", "HS").says("model-shuns-attributes")


def test_a_label_is_theirs_only_if_it_is_asked_for(cli, mtools):
    mtools.make("old.img", {"MDR_00.R00": SETTINGS})
    cli("rename", "old.img", "--album", "Organ")
    assert cli("add", "new.img", "old.img").says("why.label-has-attribute", "ORGAN")
    assert cli("ls", "new.img", "--json").json["album"] is None
    assert cli("rename", "new.img", "--album", "Organ").says("why.label-has-attribute")
