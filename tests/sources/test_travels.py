"""Songs move at random among images, HFE files, folders and sticks, and none goes unannounced."""

import itertools
import os
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

import mdrdisk
from tests.support import songs

KINDS = st.sampled_from(["psr8000", "electone"])
NAMES = st.sampled_from(["a.img", "b.img", "c.hfe"])
PICK = st.integers(0, 99)


def contents(image):
    """Each song as its title and its files' bytes, by number."""
    disk = mdrdisk.open(image)
    return {song.number: (song.title, *map(disk.read, song.files)) for song in disk.songs}


@pytest.mark.long
def test_every_song_is_somewhere_or_was_said_to_go(cli):
    class Travels(RuleBasedStateMachine):
        @initialize()
        def start(self):
            os.chdir(tempfile.mkdtemp(dir=home))
            self.numbers = itertools.count(1)
            self.wanted = set()
            for kind, name in itertools.product(
                ("psr8000", "electone"), ("a.img", "b.img", "c.hfe")
            ):
                Path(kind).mkdir(exist_ok=True)
                cli("new", f"{kind}/{name}", "--for", kind, "--size", "720k")

        def everything(self):
            images = (p for p in Path().rglob("*") if p.suffix.lower() in (".img", ".hfe"))
            return {song for image in images for song in contents(image).values()}

        def pick(self, image, pick):
            found = contents(image)
            return sorted(found.items())[pick % len(found)] if found else (None, None)

        @rule(kind=KINDS, name=NAMES)
        def compose(self, kind, name):
            n = next(self.numbers)
            files = {"new.mid": songs.tune("Own", key=n)}
            if kind == "electone":
                files = {
                    "new.evt": songs.evt(songs.note(0, 9, n)),
                    "new.b00": songs.b00(n, kinds=(2,)),
                }
            for file, data in files.items():
                Path(file).write_bytes(data)
            before = set(contents(f"{kind}/{name}").values())
            cli("add", f"{kind}/{name}", *files, "--title", f"No. {n}: a/b")
            self.wanted |= set(contents(f"{kind}/{name}").values()) - before

        @rule(
            kind=KINDS,
            source=NAMES,
            target_=NAMES,
            pick=PICK,
            way=st.sampled_from(["direct", "get", "titles"]),
        )
        def carry(self, kind, source, target_, pick, way):
            number, _ = self.pick(f"{kind}/{source}", pick)
            if number is None or source == target_:
                return
            origin = f"{kind}/{source}:{number}"
            if way != "direct":
                shutil.rmtree("folder", ignore_errors=True)
                cli("get", origin, "-o", "folder", *["--titles"] * (way == "titles"))
            cli("add", f"{kind}/{target_}", origin if way == "direct" else "folder")
            cli("rm", origin)

        @rule(
            kind=KINDS,
            name=NAMES,
            way=st.sampled_from(["get", "recover", "pack"]),
            hfe=st.booleans(),
        )
        def move_to_the_stick(self, kind, name, way, hfe):
            image = f"{kind}/{name}"
            if not contents(image):
                return
            shutil.rmtree("folder", ignore_errors=True)
            if way != "pack":
                cli(way, image, "-o", "folder")
            stick = f"stick-{kind}-{hfe}"
            cli(
                "pack",
                image if way == "pack" else "folder",
                "-o",
                stick,
                "--for",
                kind,
                *["--hfe"] * hfe,
                code=None,
            )
            cli("new", image, "--for", kind, "--size", "720k", "--force")

        @rule(kind=KINDS, source=NAMES, target_=NAMES, pick=PICK)
        def replace(self, kind, source, target_, pick):
            (ours, _), (theirs, song) = (self.pick(f"{kind}/{n}", pick) for n in (source, target_))
            if ours and theirs and source != target_:
                said = cli(
                    "add",
                    f"{kind}/{target_}",
                    f"{kind}/{source}:{ours}",
                    "--at",
                    theirs,
                    "--replace",
                ).out
                if f"Replaced song {theirs} ({song[0]})" in said:
                    self.wanted.discard(song)

        @rule(kind=KINDS, name=NAMES, pick=PICK)
        def remove_and_undo(self, kind, name, pick):
            if number := self.pick(f"{kind}/{name}", pick)[0]:
                cli("rm", f"{kind}/{name}", number)
                cli("undo", f"{kind}/{name}")

        @invariant()
        def nothing_is_lost(self):
            assert self.wanted <= self.everything()

    home = os.getcwd()
    run_state_machine_as_test(Travels, settings=settings(max_examples=6, stateful_step_count=25))
