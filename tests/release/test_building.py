"""Getting Python for the download. python.org is never asked: a server here stands in for it."""

import hashlib
import io
import os
import re
import subprocess
import threading
import zipfile
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdrdisk import __version__
from scripts.release import __main__ as release
from scripts.release import bundle, licences, nsis, runtime, search_path

X64, X86 = b"MZ PE\0\0\x64\x86", b"MZ PE\0\0\x4c\x01"


def embeddable(folder="", minor=11, program=X64):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in ("python.exe", "pythonw.exe", "LICENSE.txt", f"python3{minor}._pth"):
            archive.writestr(folder + name, program)
    return packed.getvalue()


@pytest.fixture
def python_org(monkeypatch, write):
    """Puts a file where python.org has its zip. What comes after unpacking is left out here."""
    path = urlsplit(runtime.PYTHON_ORG).path
    handler = partial(SimpleHTTPRequestHandler, directory=os.path.abspath("site"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(nsis, "require_compiler", lambda: None)
    monkeypatch.setattr(bundle, "assemble", runtime.unpack)
    monkeypatch.setattr(nsis, "make_installer", lambda _, __, out: out.write_bytes(b"MZ"))
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        monkeypatch.setattr(runtime, "PYTHON_ORG", f"http://127.0.0.1:{server.server_port}{path}")
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield partial(write, f"site{path}")
        server.shutdown()


def refusal(*arguments):
    with pytest.raises(SystemExit) as stop:
        release.main(["windows", "--out", "dist", *arguments])
    assert not Path("dist").exists()
    return stop.value.code


@pytest.mark.parametrize("folder", ["", "cp311/"])
def test_without_a_runtime_it_is_fetched(python_org, capsys, folder):
    python_org(data := embeddable(folder))
    digest = hashlib.sha256(data).hexdigest()
    release.main(["windows", "--out", "dist", "--sha256", digest.upper()])
    assert digest in capsys.readouterr().out
    with zipfile.ZipFile(next(Path("dist").glob("*.zip"))) as made:
        assert made.read("python.exe") == X64


@pytest.mark.parametrize(
    ("served", "saying"),
    [
        (b"<html>Sign in to this network</html>", "not a whole zip"),
        (embeddable()[:-30], "not a whole zip"),
        (embeddable().replace(b"_pth", b"_xyz"), "not Python's embeddable zip"),
        (embeddable(program=X86), "64-bit"),
        (embeddable(minor=10), "3.11 or later"),
    ],
    ids=["page", "cut", "other", "x86", "old"],
)
def test_anything_else_is_refused(python_org, served, saying):
    python_org(served)
    assert saying in refusal()


def test_no_file_or_the_wrong_one(python_org):
    assert "404" in refusal()
    assert "nowhere.zip" in refusal("--runtime", "nowhere.zip")
    python_org(embeddable())
    assert "not the SHA-256" in refusal("--sha256", "0" * 64)


def test_a_package_without_a_licence_stops_the_build(write):
    python = runtime.unpack(embeddable(), Path("python"))
    write(python.packages / "new-1.dist-info/METADATA", b"Name: new\nVersion: 1\n")
    with pytest.raises(release.BuildError, match="new has no licence"):
        licences.text(python)


@given(st.text("aB\\%; ", min_size=1))
def test_the_users_path_is_given_back_as_it_was(path):
    added = search_path.changed(path, "add", "C:\\mdrdisk")
    assert added == f"{path};C:\\mdrdisk" == search_path.changed(added, "add", "c:\\MDRDISK")
    assert search_path.changed(added, "remove", "C:\\mdrdisk") == path


@pytest.mark.long
def test_all_the_downloads_are_among_the_checksums(python_org):
    python_org(embeddable())
    release.main(["all", "--out", "dist", "--tag", f"v{__version__}"])
    checked = subprocess.check_output(["sha256sum", "--check", "SHA256SUMS"], cwd="dist", text=True)
    endings = ("setup.exe", "windows.zip", "py3-none-any.whl")
    assert re.findall("(?m)^(.*): ", checked) == [
        f"mdrdisk-{__version__}-{each}" for each in endings
    ]
    assert "mdrdisk/basics/weights.json" in zipfile.ZipFile(*Path("dist").glob("*.whl")).namelist()


def test_a_tag_of_another_version_builds_nothing(python_org):
    assert __version__ in refusal("--tag", "v99")
