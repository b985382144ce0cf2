"""The public API, the demo disks and the docs' lists."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

import mdrdisk
from mdrdisk.cli.app import COMMANDS

ROOT = Path(__file__).resolve().parents[1]
SOURCES = sorted((ROOT / "mdrdisk").rglob("*.py"))


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_only_one_module_touches_pyfatfs():
    users = {path.name for path in SOURCES for name in imports(path) if name.startswith("pyfatfs")}
    assert users == {"allocator.py"}


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import mdrdisk", {"typer", "rich", "fs", "mido", "pyfatfs", "mdrdisk.floppy"}),
        (
            "from mdrdisk.cli import main; main(['ls', DEMO])",
            {"fs", "mido", "pyfatfs", "filelock", "rich", "mdrdisk.contracts.model"},
        ),
    ],
)
def test_nothing_heavy_is_loaded_unasked(code, unwanted):
    prelude = f"import atexit, sys; DEMO = {str(ROOT / 'images/psr8000.img')!r}\n"
    prelude += "atexit.register(lambda: print(*sys.modules))\n"
    result = subprocess.run([sys.executable, "-c", prelude + code], capture_output=True, check=True)
    loaded = set(result.stdout.decode(errors="replace").split())
    assert "mdrdisk" in loaded
    assert not loaded & unwanted


def test_the_public_names():
    errors = {"MdrError", "FormatError", "DamagedError", "NoRoomError", "NotFoundError"}
    verbs = {
        "convert",
        "pack",
        "find",
        "check",
        "recover",
        "diff",
        "undo",
        "describe",
        "set_fields",
        "rhythm",
        "play",
        "read",
        "models",
        "drives",
        "recover_to_disk",
        "add",
        "adjust",
        "deleted_disks",
        "history",
        "merge",
        "remove_disk",
        "rebuild",
        "rename",
        "rename_disk",
        "copy_disk",
        "survey",
        "put",
        "write",
    }
    assert set(mdrdisk.__all__) == {"open", "create", "Disk", "Song", *errors, *verbs}
    assert all(callable(getattr(mdrdisk, name)) for name in mdrdisk.__all__)
    manual = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    members = [name for name in vars(mdrdisk.Disk) if not name.startswith("_")]
    assert [name for name in (*mdrdisk.__all__, *members) if name not in manual] == []


def test_the_demo_disks_are_rebuilt_byte_for_byte(tmp_path, mtools):
    subprocess.run([sys.executable, "-m", "scripts.make_demos", tmp_path], cwd=ROOT, check=True)
    for name in ("psr8000.img", "electone.img"):
        assert Path(name).read_bytes() == (ROOT / "images" / name).read_bytes()
        assert mtools.complaints(name) == []


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_an_example_and_is_in_the_manual(cli, command):
    text = cli(command, "--help").out
    assert f"  mdrdisk {command} " in text
    assert max(map(len, text.splitlines())) <= 80
    manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    assert [o for o in re.findall(r"--[a-z0-9-]+", text) if o not in manual] == []
    assert f"\n{command} " in manual


def test_every_problem_code_is_in_the_manual():
    source = "".join(path.read_text(encoding="utf-8") for path in SOURCES)
    makers = r"Fault|Condition|Problem|Problem\.of\(\s*Message"
    codes = set(re.findall(rf'(?:{makers})\(\s*"([\w-]+)', source))
    manual = (ROOT / "docs/reference/damage.md").read_text(encoding="utf-8")
    assert len(codes) > 20
    assert [code for code in codes if f"`{code}`" not in manual] == []


def test_only_one_module_scans_a_folder():
    """`files.scan` copes with an empty drive on Windows."""
    assert [p.name for p in SOURCES if "scandir(" in p.read_text(encoding="utf-8")] == ["files.py"]


def sections(text):
    """Under each heading, the first word of each entry."""
    found = re.findall(r"(?m)^(\S.*):\n((?:  .*\n)+)", text)
    return {heading: re.findall(r"(?m)^  (\S+?),? ", body) for heading, body in found}


def test_the_help_groups_every_command_once(cli):
    text = cli("--help").out
    jobs = [names for heading, names in sections(text).items() if heading != "Options"]
    assert sorted(name for names in jobs for name in names) == sorted(COMMANDS)
    assert (len(COMMANDS), max(map(len, jobs)) < 8) == (30, True)
    assert (max(map(len, text.splitlines())) <= 80, text.count("...")) == (True, 1)


@pytest.mark.parametrize("command", ["convert", "play"])
def test_the_rolands_options_stand_under_its_name(cli, command):
    shown = sections(cli(command, "--help").out)
    assert [shown[name] for name in shown if "Roland" in name] == [
        ["--tune", "--tone", "--channel"]
    ]
    assert ["--for", "--assign", "--as-is"] in shown.values()
