import os
import re
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.lookup import model_names
from tests.support import songs
from tests.support.folders import tree
from tests.support.playable import SOLD_AS

SPELLINGS = {
    "EL-90": (
        "el90",
        "EL 90",
        "EL90 Electone",
        "Yamaha Electone EL-90",
        "ＥＬ－９０",
        "EL–90",
        " el_90 ",
    ),
    "MX100B": ("mx-100b", "Disklavier MX 100 B"),
    "Mark I": ("mark 1", "MK I", "Disklavier Mark I"),
    "Mark II": ("mark2", "Mk. II", "Mark Ⅱ", "MKII"),
    "Mark IIXG": ("Mark II XG", "mark 2xg"),
    "Mark III": ("mark 3", "mk3", "yamaha disklavier mark iii"),
    "Mark IV": ("mark 4", "MK IV", "Disklavier Mark IV"),
    "ENSPIRE": ("Disklavier Enspire", "ENSPIRE PRO", "enspire st"),
    "PDS-128 Plus": ("PianoDisc PDS-128+", "pds128plus"),
    "MX100II": ("mx-100 ii", "Yamaha MX 100II"),
    "MX100IIXG": ("MX100II XG",),
    "Chili": ("QRS Chili",),
    "HS": ("Electone HS", "HS-8"),
    "ELS-02": ("STAGEA ELS-02",),
    "ep-90": ("EP90", "Roland ep-90"),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_a_name_as_people_type_it(name):
    assert {model_names.named(typed).name for typed in SPELLINGS[name]} == {name}


@pytest.mark.long("Mark II")
@pytest.mark.parametrize("model", SOLD_AS)
def test_the_name_on_the_instrument_gives_its_models_disk(cli, write, monkeypatch, model):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1000000000")
    write("a.mid", songs.band("A", 2000, 1))
    made = []
    for number, name in enumerate((model, *SOLD_AS[model])):
        cli("pack", "a.mid", "-o", number, "--for", name)
        files = tree(str(number)).items()
        made.append([data for path, data in files if not re.search("FF.CFG|jsonl", str(path))])
    assert all(disks == made[0] for disks in made)


def test_all_is_assumed_of_a_model_that_nobody_has_described():
    assert {"kinds", "sizes", "sounds"} <= set(mdrdisk.models("EL-87")[0].assumed)
    assert "kinds" not in mdrdisk.models("MPX100IIXG")[0].assumed


def test_no_name_hides_another():
    assert all(model_names.named(model.name) is model for model in model_names.every())


@pytest.mark.parametrize(
    ("typed", "family"),
    [
        ("EL-100", "electone"),
        ("Yamaha elctone 7", "electone"),
        ("ELS-03G", "stagea"),
        ("MX200", "disklavier"),
        ("Disklavier 5000", "disklavier"),
        ("PSR-8001", "midi"),
        ("Tyros 2", "midi"),
        ("PDS-32", "player piano"),
        ("Roland ep-7", "ep"),
        ("Yamaha Wurlitzer", None),
        ("7", None),
    ],
)
def test_an_unknown_model_gets_its_family_and_no_near_name(typed, family):
    with pytest.raises(mdrdisk.MdrError) as refusal:
        mdrdisk.create("a.img", model=typed)
    assert refusal.value.values == {"typed": typed} | ({"family": family} if family else {})
    assert not family or family in {model.family for model in mdrdisk.models(family)}


def test_every_published_model_is_a_row(shared):
    page = (shared.parent / "formats/models.md").read_text(encoding="utf-8")
    first_cells = " ".join(re.findall(r"(?m)^\| ([^|]+)", page))
    published = re.findall(r"\b(?:[A-Z]+-?[0-9]\w*(?: Plus)?|Mark \w+|ep-\d+)", first_cells)
    assert len(published) > 30
    assert {name for name in published if not model_names.find(name)} == set()


def test_the_list(cli):
    rows = {row["name"]: row for row in cli("models", "--json").lines}
    assert list(rows) == [model.name for model in mdrdisk.models()]
    assert (rows["EL-40"]["interface"], rows["EL-40"]["assumed"]) == ("jppc-hdout", ["interface"])
    assert (rows["MDF2"]["files"], rows["MDF2"]["interface"]) == (["smf0"], None)
    lines = cli("models").out.splitlines()
    assert max(map(len, lines)) <= 80
    assert len(lines) == len(rows) + 4


def test_a_search():
    assert [model.name for model in mdrdisk.models("el-9")] == [
        "EL-90",
        "EL-900",
        "EL-900m",
        "EL-900B",
    ]
    assert len(mdrdisk.models("Disklavier")) == 23
    assert mdrdisk.models("qrs")[0].sizes == ("1440k",)


def mine(cli):
    return [row["name"] for row in cli("models", "--json").lines if row["mine"]]


def test_one_model_is_remembered_for_each_family(cli):
    cli("models", "--mine", "el90")
    cli("models", "--mine", "Mark", "II")
    assert "Forgot the EL-90" in cli("models", "--mine", "EL-900").out
    assert mine(cli) == ["EL-900", "Mark II"]
    cli("models", "--forget", "mark 2")
    assert mine(cli) == ["EL-900"]
    cli("models", "--forget")
    assert mine(cli) == []


@pytest.mark.parametrize("stored", [b"", b"[1]", b'{"models": [7]}', b"\xff\xfe\xfd"])
def test_a_spoilt_memory_is_reported_and_replaced(cli, stored):
    Path(os.environ["MDRDISK_STATE"], "models.json").write_bytes(stored)
    assert cli("models").says("models-unreadable")
    cli("models", "--mine", "MDF3")
    assert mine(cli) == ["MDF3"]
