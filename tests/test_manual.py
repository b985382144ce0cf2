"""Every command and program in the manual is run, a page at a time."""

import gzip
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import songs

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", page.read_text(encoding="utf-8"))


@pytest.fixture
def samples(write, shared):
    write("song.mid", (shared / "midi/test-karaoke-kar.mid").read_bytes())
    write("waltz.b00", (shared / "electone/el90-a.b00").read_bytes())
    write("waltz.evt", songs.performance("Waltz", 2000, 1))
    write("groove.e2pat", (shared / "electribe/init.e2pat").read_bytes())
    write(
        "all.e2sallpat", gzip.decompress((shared / "electribe/all-init.e2sallpat.gz").read_bytes())
    )
    for title in ("March", "Waltz", "Tango"):
        write(f"Music/{title}.mid", songs.tune(title))


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "sh")], ids=name_of)
def test_the_commands(cli, write, samples, page):
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line, comments=True)
        if "old.img" in arguments and not Path("old.img").exists():
            write("old.img", bytes(512) + (ROOT / "images/psr8000.img").read_bytes()[512:])
        finds_something = arguments[0] == "diff" or arguments == ["check", "old.img"]
        assert program == "mdrdisk"
        assert cli(*arguments, code=int(finds_something)).out


def test_the_programs(samples):
    code = "\n".join(blocks(ROOT / "docs/api.md", "python"))
    result = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert "2 Opening number ('SONG_002.MID',)" in result.stdout


def test_the_example_listing(cli, write):
    (listing,) = blocks(ROOT / "docs/evt-text.md", "text")
    shown = cli("show", write("a.txt", listing.encode()), "--json").json
    assert (shown["title"], shown["seconds"], shown["notes"]) == ("Autumn Waltz", 4, 1)


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CONTRIBUTING.md"], ids=name_of)
def test_the_links(page):
    links = re.findall(r"\]\(([^)]+)\)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not leads_somewhere(page, link)] == []
