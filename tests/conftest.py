import gc
import json
import os
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from mdrdisk.basics.messages import Message
from mdrdisk.cli import main, output
from tests.support import drives as stand_ins
from tests.support import gw as greaseweazle
from tests.support import tools

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"

ON_WINDOWS = sys.platform == "win32"
FOR_ONE_SYSTEM = {"windows": "win32", "release": "linux", "test_run.py": "linux"}
collect_ignore = [folder for folder, system in FOR_ONE_SYSTEM.items() if system != sys.platform]

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60,
    suppress_health_check=list(HealthCheck),
)  # fmt: skip
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption(
        "--quick", action="store_true", help="Leave out long sweeps, the browser and the installer."
    )


def is_quick(item):
    """Of a test that is marked as long, only the cases that the mark names are quick."""
    if {"browser", "downloads"} & set(item.fixturenames):
        return False
    mark = item.get_closest_marker("long")
    return mark is None or any(case in item.name.partition("[")[2] for case in mark.args)


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[item for item in items if not is_quick(item)])
        items[:] = filter(is_quick, items)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    cannot_apply = ON_WINDOWS and call.when == "setup" and item.get_closest_marker("skipif")
    has_everything = os.environ.get("CI") and SHARED.is_dir()
    if report.skipped and has_everything and not cannot_apply:
        report.outcome, report.longrepr = "failed", f"a skip is a failure in CI: {report.longrepr}"
    return report


def pytest_collection_finish():
    gc.freeze()  # or each full collection would walk over thousands of tests


@pytest.fixture(autouse=True)
def _no_waiting_for_the_drive(request, monkeypatch):
    """Only a power cut could tell, and the waits add up. A full run does wait."""

    def fsync(descriptor):
        os.fstat(descriptor)

    if request.config.getoption("quick"):
        monkeypatch.setattr(os, "fsync", fsync)


@pytest.fixture(autouse=True)
def _surroundings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    elsewhere = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    for variable in ("MDRDISK_STATE", "TMPDIR"):
        monkeypatch.setenv(variable, tempfile.mkdtemp(dir=elsewhere.name))
    monkeypatch.setenv("MDRDISK_DEBUG", "1")
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(output, "width", lambda: None)  # so that a message is found on one line
    for name in ("MDRDISK_IMAGE", "MDRDISK_GW", "SOURCE_DATE_EPOCH", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)
    with elsewhere:
        yield


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("the real sample files (../shared/data) are not here")
    return SHARED


@pytest.fixture
def mtools():
    if not tools.available():
        pytest.skip("mtools and dosfstools are not installed")
    return tools


@pytest.fixture
def drives(monkeypatch):
    stand_ins.stand_in(monkeypatch.setattr)
    return stand_ins


@pytest.fixture
def gw(monkeypatch):
    monkeypatch.setenv("MDRDISK_GW", greaseweazle.install())
    return greaseweazle


@pytest.fixture
def write():
    def write(name, data):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(data)
        return str(name)

    return write


def parts_of(value):
    if isinstance(value, Message):
        yield value
        yield from parts_of(list(value.values.values()))
    elif isinstance(value, list):
        for each in value:
            yield from parts_of(each)


class Result(NamedTuple):
    out: str
    err: str
    messages: tuple = ()  # its notes, and its errors' causes and remedies

    def says(self, code, *values):
        """Whether a message has this code, or a part that has it, and shows these values."""
        showing = (each for each in self.messages if all(str(v) in each for v in values))
        return any(part.code == code for each in showing for part in parts_of(each))

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def json(self):
        (only,) = self.lines
        return only


class Cli:
    """Runs a command in this process and insists on its exit code."""

    process = (sys.executable, "-m", "mdrdisk")

    def __init__(self, capsys, monkeypatch):
        self._capsys, self._messages = capsys, []
        print_notes, print_error = output.notes, output.error

        def notes(lines, **options):
            messages = list(map(Message, lines))
            self._messages += messages
            print_notes(messages, **options)

        def error(failure, *word):
            self._messages += (failure.headline, failure.remedy)
            print_error(failure, *word)

        monkeypatch.setattr(output, "notes", notes)
        monkeypatch.setattr(output, "error", error)

    def __call__(self, *arguments, code=0):
        self._messages.clear()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        result = Result(*self._capsys.readouterr(), tuple(self._messages))
        assert code is None or stop.value.code == code, result
        return result

    def refuses(self, *arguments, because, naming=()):
        """It fails in at most two lines, and no file here changes, appears or goes.

        `because` has codes, as in "this that|other". `naming` has the values that must be shown.
        """

        def snapshot():
            files = (path for path in Path().rglob("*") if path.is_file())
            return {
                p: p.read_bytes() if p.stat().st_size < 1 << 24 else p.stat().st_size for p in files
            }

        before, result = snapshot(), self(*arguments, code=1)
        for either in because.split(" "):
            assert any(map(result.says, either.split("|"))), result
        assert all(value in result.err for value in naming), result.err
        assert len(result.err.splitlines()) <= 2
        assert snapshot() == before

    def songs(self, image="disk.img"):
        return self("ls", image, "--json").json["songs"]

    def titles(self, image="disk.img"):
        return [song["title"] for song in self.songs(image)]

    def codes(self, image="disk.img"):
        return sorted(
            {p["code"] for p in self("check", image, "--json", code=None).json["problems"]}
        )


@pytest.fixture
def cli(capsys, monkeypatch):
    return Cli(capsys, monkeypatch)
