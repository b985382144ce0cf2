"""Two tests hold the shape: what may import what, and that an instrument is only one package."""

import ast
import re
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from mdrdisk.basics.condition import Condition
from mdrdisk.contracts.disk import InstrumentDisk
from mdrdisk.contracts.instrument import Instrument
from mdrdisk.contracts.intake import Form, Intake
from mdrdisk.contracts.song import NewSong, Song
from mdrdisk.formats.file_format import Format
from mdrdisk.instruments import INSTRUMENTS

PACKAGE = Path(__file__).resolve().parents[1] / "mdrdisk"
LAYERS = (
    "basics",
    "computer",
    "changes",
    "removable",
    "floppy",
    "devices",
    "midi",
    "display",
    "formats",
    "contracts",
    "instruments",
    "lookup",
    "disks",
    "pipeline",
    "sources",
    "delivery",
    "sticks",
    "operations",
    "filesystem",
    "api",
    "opener",
    "web",
    "desktop",
    "cli",
)
FACES = {
    "cli": {"cli", "web", "operations", "display", "basics"},
    "web": {"web", "operations", "basics"},
    "desktop": {"desktop", "web", "operations", "basics"},
}
KNOWS_NO_DISKS = ("midi", "display")
EXCEPTIONS = {
    ("operations/rhythm.py", "electone"),  # the command that exists for one instrument
    ("instruments/stagea", "electone"),  # the STAGEA is an Electone
    ("instruments/psr8000/plain.py", "plain_midi"),  # a disk of no kind may become either
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


def fault(place, imported):
    own, (top, layer, inner, *_) = place.parts[0].removesuffix(".py"), (*imported, "", "")
    if top != "mdrdisk" or layer not in LAYERS or own.startswith("__"):
        return None
    if own not in LAYERS or LAYERS.index(layer) > LAYERS.index(own):
        return "points upward"
    if layer not in FACES.get(own, LAYERS):
        return "reaches past the operations"
    if own in KNOWS_NO_DISKS and layer == "floppy":
        return "knows disks"
    is_own = place.parts[:2] in (("instruments", inner), ("instruments", "__init__.py"))
    names_one = layer == "instruments" and inner not in ("", "INSTRUMENTS") and not is_own
    excused = {(place.as_posix(), inner), (place.parent.as_posix(), inner)} & EXCEPTIONS
    return "names an instrument" if names_one and not excused else None


def test_imports():
    places = [path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py")]
    found = [
        (str(p), ".".join(name), fault(p, name)) for p in places for name in imports(PACKAGE / p)
    ]
    assert [each for each in found if each[2]] == []
    assert fault(Path("cli/ls.py"), ["mdrdisk", "floppy", "volume"])
    assert fault(Path("disks/check.py"), ["mdrdisk", "instruments", "electone"])


def module_at(name):
    """The file that an import reaches: a module, or else the one that has this name in it."""
    for parts in (name[1:], name[1:-1]):
        place = PACKAGE.joinpath(*parts)
        for path in (place / "__init__.py", place.with_suffix(".py")):
            if path.is_file():
                return path
    raise AssertionError(name)


def test_no_import_runs_in_a_circle():
    """Not even one inside a function, or only for types."""
    graph = {
        path: {module_at(name) for name in imports(path) if name[0] == "mdrdisk"}
        for path in PACKAGE.rglob("*.py")
    }
    order = list(TopologicalSorter(graph).static_order())
    assert order.index(PACKAGE / "basics/errors.py") < order.index(PACKAGE / "api.py")


def test_nor_does_one_of_the_pages():
    scripts = (PACKAGE / "web" / "static").glob("*.js")
    pattern = r'^(?:import .*|\}) from "\./(.+)";'
    needs = {s.name: re.findall(pattern, s.read_text(encoding="utf-8"), re.M) for s in scripts}
    assert list(TopologicalSorter(needs).static_order())[-1] == "main.js"


def test_the_tests_mirror_the_source():
    """The others hold helpers, and the tests of the downloads and of Windows' own ways."""

    def packages(root):
        return {path.parent.relative_to(root).as_posix() for path in root.rglob("*.py")}

    others = {"support", "release", "windows"}
    assert packages(Path(__file__).parent) - packages(PACKAGE) == others


def type_names(path):
    """Its public classes and type aliases."""
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        targets = node.targets if isinstance(node, ast.Assign) else []
        names = [node.name] if isinstance(node, ast.ClassDef) else map(ast.unparse, targets)
        yield from (name for name in names if re.fullmatch(r"[A-Z]\w*[a-z]\w*", name))


def test_each_name_means_one_thing():
    counts = Counter(name for path in PACKAGE.rglob("*.py") for name in type_names(path))
    assert counts["Song"] == counts["Progress"] == 1
    assert [name for name, count in counts.items() if count > 1] == []


def test_no_other_code_spells_an_instruments_kind():
    packages = (path.parent.name for path in PACKAGE.glob("instruments/*/__init__.py"))
    kinds = re.compile(f"[\"']({'|'.join(packages)})[\"']")
    others = (path for path in PACKAGE.rglob("*.py") if "instruments" not in path.parts[-3:])
    assert [path.name for path in others if kinds.search(path.read_text(encoding="utf-8"))] == []


def test_only_the_two_front_doors_load_a_module_by_its_name():
    """Everything else is wired by imports, which mypy and these tests can follow."""
    loading = (p for p in PACKAGE.rglob("*.py") if "import_module" in p.read_text(encoding="utf-8"))
    assert sorted(path.relative_to(PACKAGE).as_posix() for path in loading) == [
        "__init__.py",
        "cli/app.py",
    ]


def test_operations_neither_print_nor_exit():
    for path in (PACKAGE / "operations").glob("*.py"):
        assert not re.search(r"\bprint\(|sys\.exit|\btyper\b", path.read_text(encoding="utf-8")), (
            path
        )


def condition(data, *, timed=False):
    whole = data.endswith(b".")
    return Condition(
        "" if whole else "tune-unfinished", "" if whole else "stops short", seconds=len(data)
    )


TUNE = Format(
    "tune",
    "a music box tune",
    lambda data, _: data[:4] == b"BOX ",
    (".box",),
    condition=condition,
)


class MusicBox(InstrumentDisk):
    """Three tunes to a disk, each a file with its title inside."""

    kind, name, capacity, sizes, oem, interface = (
        "musicbox",
        "Music box",
        3,
        ("720k",),
        b"MUSICBOX",
        "shugart",
    )

    @classmethod
    def claims(cls, store):
        return store.boot[3:11] == cls.oem

    def search(self, wants):
        titles = [(entry, self.store.head(entry)[4:-1].decode()) for entry in self.store.root.live]
        songs = (Song(n, t, (e.name,), e.size, _entries=(e,)) for n, (e, t) in enumerate(titles, 1))
        return [song for song in songs if wants(song.title)]

    def add(self, editor, songs, *, at, replace):
        numbers = range(len(self.songs) + 1, len(self.songs) + len(songs) + 1)
        for number, song in zip(numbers, songs, strict=True):
            editor.create(f"{number}.BOX", song.files[".BOX"])
        return list(numbers)

    remove = move = rename = None


class TuneIntake(Intake):
    def form(self, piece):
        return Form(ready=piece.file.data)

    def new_song(self, prepared):
        piece, _, data, _ = prepared[0]
        return NewSong(piece.file.label, data[4:-1].decode(), {".BOX": data})


@pytest.fixture
def music_box():
    INSTRUMENTS.append(Instrument((TUNE,), (MusicBox,), intake=lambda: TuneIntake))
    yield
    INSTRUMENTS.pop()


def test_a_toy_instrument_needs_one_line(cli, write, music_box, mtools):
    for title in ("Lullaby", "March", "Polka", "Waltz"):
        write(f"in/{title}.box", f"BOX {title}.".encode())
    cli("new", "box.img", "--for", "Music-Box")
    cli("add", "box.img", "in/March.box", write("cut.box", b"BOX Cut!"))
    listed = cli("ls", "box.img", "--json").json
    assert (listed["kind"], [s["title"] for s in listed["songs"]]) == ("musicbox", ["March", "Cut"])
    assert "Music box disk" in cli("ls", "box.img").out
    assert cli.codes("box.img") == ["tune-unfinished"]
    assert "4 songs on 2 new 720k Music box disks" in cli("pack", "in", "-o", "stick").out
    assert "interface = shugart" in Path("stick/FF.CFG").read_text()
    (match,) = cli("find", "waltz", "stick", "--json").lines
    assert mtools.files(match["image"]) == {"1.BOX": b"BOX Waltz."}
