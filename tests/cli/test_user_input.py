"""What people type, and what reaches their terminal or file."""

import os
import subprocess
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.basics.messages import Message
from tests.support import songs


@pytest.mark.parametrize(
    ("typed", "size"),
    [
        ("1.44M", "1440k"),
        ("1,44 MB", "1440k"),
        ("2HD", "1440k"),
        ("720KB", "720k"),
        ("2dd", "720k"),
        ("７２０Ｋ", "720k"),
    ],
)
def test_sizes_and_kinds(cli, typed, size):
    cli("new", "a.img", "--size", typed, "--for", "PSR-8000")
    mdrdisk.create("b.img", "ｐｓｒ　８０００", size=typed).close()
    assert [(d.kind, d.size) for d in map(mdrdisk.open, ("a.img", "b.img"))] == [
        ("psr8000", size)
    ] * 2
    assert (
        Message("expected-size", sizes=["720k", "1440k"], typed="800K")
        in cli("new", "c.img", "--size", "800K", code=2).err
    )


@pytest.mark.parametrize(
    "typed", ["2,3", "2, 3", "2-3", "2–3", "2 — 3", "２－３", "2〜3", "２、３"]
)
def test_lists_and_ranges(cli, write, typed):
    cli("add", *(write(f"{title}.mid", songs.tune(title)) for title in "ABCD"))
    cli.refuses("rm", "2,9", because="no-such-song", naming=["'2,9'"])
    cli("rm", typed)
    assert cli.titles() == ["A", "D"]


def test_a_piano_and_its_tuning(cli, write):
    cli("convert", write("a.mid", songs.tune()), "b.mid", "--for", "EP-90", "--tune", "442,5")
    mdrdisk.convert("a.mid", "c.mid", kind="ep90", tune=442.5)
    data = {
        m.control: m.value
        for _, m in songs.heard(Path("b.mid").read_bytes())
        if m.type == "control_change"
    }
    assert data[6] * 128 + data[38] == 8996
    assert Path("b.mid").read_bytes() == Path("c.mid").read_bytes()


def test_wildcards(cli, write):
    for title in "AB":
        write(f"in/{title}.evt", songs.evt(songs.note(0, 9, 60), title.encode()))
    assert [shown["title"] for shown in cli("show", "in/*.evt", "--json").lines] == ["A", "B"]
    cli("convert", "in/A*", "one.mid")
    cli.refuses(
        "convert", "in/*.evt", "two.mid", because="one-output-for-many", naming=["2", "'*.mid'"]
    )
    cli("convert", "in/?.evt", "out/*.mid")
    assert Path("out/A.mid").read_bytes() == Path("one.mid").read_bytes()
    assert sorted(os.listdir("out")) == ["A.mid", "B.mid"]


def test_a_wildcard_where_one_file_is_needed(cli, write):
    cli("add", "organ.img", write("waltz.b00", songs.b00()), write("waltz.evt", songs.evt([])))
    cli("rename", "*.img", 1, "Stored")
    cli("rename", "waltz.evt", "Loose")
    cli("set", "w*.b00", "registration.1.tempo=99")
    assert "tempo" in cli("diff", "*.b00", "o*.img:1", code=1).out
    cli("get", "?rgan.img", "-o", "out")
    cli("add", "-i", "*.img", "*.evt")
    assert cli.titles("organ.img") == ["Stored", "Loose"]
    cli("undo", "*.img")
    assert cli.titles("organ.img") == ["Stored"]
    cli("new", "other.img")
    cli.refuses("rm", "*.img", 1, because="wildcard-matches-many", naming=["*.img", "2"])


def test_output_redirected_on_windows_keeps_its_titles(cli, write):
    cli("add", write("a.evt", songs.evt([], "さくら".encode("cp932"))))
    for command in (["ls"], ["find", "sakura"]):
        result = subprocess.run(
            [*cli.process, *command],
            env={**os.environ, "PYTHONIOENCODING": "cp1252"},
            capture_output=True,
        )
        assert "さくら" in result.stdout.decode()


def test_output_redirected_on_windows_is_drawn_so_that_more_can_show_it(cli, write):
    write("a.b00", songs.b00(1, kinds=(0, 1)))
    cli("add", "keys.img", write("a.mid", songs.tune()))
    for command in (["ls", "keys.img"], ["show", "a.mid"], ["show", "a.b00"], ["show", "keys.img"]):
        windows, linux = (
            subprocess.check_output(
                [*cli.process, *command], env={**os.environ, "PYTHONIOENCODING": encoding}
            )
            for encoding in ("cp1252", "utf-8")
        )
        assert windows.isascii() and not linux.isascii(), command


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], Message("advice.download-again")),
        (["--for", "EL-100"], Message("unknown-model.of-kind", typed="EL-100", family="electone")),
    ],
    ids=["of a file", "of usage"],
)
def test_notes_and_errors_wrap(cli, write, options, message):
    write("a.mid", b"<html>")
    result = subprocess.run(
        [*cli.process, "add", "a.mid", *options],
        env={**os.environ, "COLUMNS": "50"},
        capture_output=True,
        text=True,
    )
    assert max(map(len, result.stderr.splitlines())) < 50
    assert message in " ".join(result.stderr.split())


def test_a_limit_does_not_contradict_itself(cli, write):
    os.truncate(write("a.mid", songs.tune()), (16 << 20) + 1)
    cli.refuses(
        "show",
        "a.mid",
        because="too-large",
        naming=["16,777,217", "16 MiB", "16,777,216"],
    )
