"""The installer and the zip, used under Wine as a musician would use them."""

import io
import struct
import wave
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from mdrdisk import __version__
from scripts.release import ROOT, icon, nsis
from tests.support import page as browsers
from tests.support import songs
from tests.support.client import Client
from tests.support.folders import tree

pytestmark = pytest.mark.xdist_group("downloads")
APPS = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\mdrdisk"
LONG_PATH = ";".join(rf"%USERPROFILE%\tools\{number}" for number in range(60))


def is_heard(wav):
    with wave.open(io.BytesIO(wav)) as sound:
        return sound.getnframes() > sound.getframerate() / 4 and any(sound.readframes(1 << 20))


def uninstall(pc):
    """It copies itself elsewhere and returns at once, and its entry in Settings goes last."""
    pc.run(pc.program / "uninstall.exe", "/S")
    pc.until(lambda: not any(name.startswith("Un") for name in pc.programs()))
    with pytest.raises(RuntimeError):
        pc.value(APPS, "DisplayName")


def use_the_command_line(pc, write, mtools):
    def mdrdisk(words):
        """Found by the PATH that the installer has set."""
        return pc.run("cmd", "/c", f"mdrdisk {words}", cwd=work, WINEPATH=path)

    work, path = pc.profile / "Documents", pc.value("Environment", "Path").rpartition(";")[2]
    write(work / "さくら.mid", songs.tune("Waltz"))
    for number in range(320):  # enough for a worker
        write(work / f"Music/{number}.mid", songs.tune(f"Tune {number}"))
    assert "Added song 1: Waltz" in mdrdisk("add Grüße.img *.mid")
    assert "Grüße.img  PSR-8000 disk" in mdrdisk("ls")
    assert "Packed 320 songs" in mdrdisk("pack Music -o stick")
    mdrdisk("convert さくら.mid song.wav")
    assert is_heard((work / "song.wav").read_bytes())
    for image in (work / "Grüße.img", *work.glob("stick/*.img")):
        assert mtools.complaints(image) == []


def use_the_page(pc, write):
    address = pc.double_click(pc.shortcuts[0])
    assert tree(pc.disks) == tree(ROOT / "images")
    assert pc.double_click(pc.shortcuts[1]) == address
    pc.until(lambda: pc.programs().count("pythonw.exe") == 1)
    assert "python.exe" not in pc.programs()  # which would have a console
    with sync_playwright() as playwright:
        page = browsers.launch(playwright).new_page()
        page.goto(address)
        page.get_by_role("button", name="PSR-8000", exact=True).click()
        page.get_by_role("link", name="psr8000.img").click()
        expect(page.get_by_role("heading", name="psr8000.img")).to_be_visible(timeout=30_000)
        page.get_by_label("Choose files").set_input_files(write("new.mid", songs.tune("Dropped")))
        expect(page.locator("button.title").last).to_have_text("Dropped", timeout=30_000)
        with page.expect_response(
            lambda answer: "/api/sound" in answer.url, timeout=60_000
        ) as sound:
            page.get_by_role("button", name="Play Dropped").click()
        assert is_heard(sound.value.body())
        page.get_by_role("button", name="Quit").click()
        expect(page.get_by_role("heading", name="mdrdisk has stopped.")).to_be_visible()
    pc.until(lambda: "pythonw.exe" not in pc.programs())


@pytest.mark.parametrize("pc", ["Jürgen Müller"], indirect=True)
def test_from_installing_to_uninstalling(cli, downloads, pc, write, mtools):
    if not browsers.chromium():
        pytest.skip("Chromium is not installed")
    assert not list(pc.drive_c.rglob("python*"))
    pc.set_value(r"HKCR\.js", "Content Type", "text/plain")
    pc.set_value(r"HKCU\Environment", "Path", LONG_PATH)
    pc.run(downloads.setup, "/S")
    installed = tree(pc.program)

    use_the_command_line(pc, write, mtools)
    use_the_page(pc, write)
    assert tree(pc.program) == installed  # nothing had to be compiled

    kept = tree(pc.disks), tree(pc.state)
    uninstall(pc)
    assert not any(path.exists() for path in (pc.program, *pc.shortcuts))
    assert pc.value("Environment", "Path") == LONG_PATH
    assert (tree(pc.disks), tree(pc.state)) == kept
    assert list(pc.state.glob("history/*/*"))
    assert cli.titles(pc.disks / "psr8000.img")[-1] == "Dropped"
    assert mtools.complaints(pc.disks / "psr8000.img") == []


@pytest.mark.parametrize("pc", ["山田"], indirect=True)
def test_installing_over_an_older_version_and_over_one_that_is_running(downloads, pc, write):
    for name in ("mdrdisk.exe", "python/Lib/site-packages/mdrdisk/gone.py"):
        write(f"old/{name}", b"old")
    nsis.make_installer(Path("old"), "0.1.0", Path("old.exe"))
    pc.run(Path("old.exe").absolute(), "/S")
    assert pc.value(APPS, "DisplayVersion") == "0.1.0"
    mine = {"disk.img": b"the only copy", "python/Lib/site-packages/mdrdisk/a.img": b"astray"}
    for name, data in mine.items():
        write(pc.program / name, data)

    pc.run(downloads.setup, "/S")
    assert pc.value(APPS, "DisplayVersion") == __version__
    assert not list(pc.program.rglob("gone.py"))
    installed = tree(pc.program)

    job = pc.start(pc.program / "python/python.exe", "-c", "print(flush=True); input()")
    job.stdout.readline()
    with pytest.raises(RuntimeError, match="ended with 2"):
        pc.run(downloads.setup, "/S")
    assert (job.poll(), tree(pc.program)) == (None, installed)
    job.communicate(b"\n")

    # Wine 8 keeps a shortcut's target in the code page, which loses this user's name.
    pc.double_click(pc.program / nsis.STARTER)
    assert tree(pc.disks) == tree(ROOT / "images")
    pc.run(downloads.setup, "/S")
    assert "pythonw.exe" not in pc.programs()
    assert pc.run(pc.program / "mdrdisk.exe", "--version") == f"mdrdisk {__version__}\n"
    assert pc.value("Environment", "Path").count("mdrdisk") == 1
    uninstall(pc)
    assert tree(pc.program) == mine


def test_the_zip_and_what_it_says_when_it_cannot_start(downloads, pc, write):
    def complaint():
        with pc.start(home / nsis.STARTER) as starter:
            words = pc.dialog()
            assert starter.wait(60) != 0
        return words

    home = pc.drive_c / "Musik für 山田"
    with zipfile.ZipFile(downloads.portable) as archive:
        archive.extract(nsis.STARTER, home)  # as a double-click inside the zip does
        assert "Extract All" in complaint()
        archive.extractall(home)
    assert "Ode to Joy" in pc.run(home / "mdrdisk.exe", "ls", "psr8000.img", cwd=ROOT / "images")

    write(pc.disks, b"a file in the way")
    assert "mdrdisk: exists and is not a folder" in complaint()
    pc.disks.unlink()
    client = Client(pc.double_click(home / nsis.STARTER))
    assert len(client.get("disks")["disks"]) == 2
    client.post("quit", {})
    pc.until(lambda: "pythonw.exe" not in pc.programs())

    packages = home / "python/Lib/site-packages"
    (packages / "flask").rename(packages / "quarantined")
    assert "No module named 'flask'" in complaint()
    (home / "python/python311.zip").unlink()
    assert "stopped unexpectedly" in complaint()


def test_the_installer_speaks_three_languages(downloads, pc):
    for locale, words in {
        "en_GB": "no administrator is needed",
        "ja_JP": "管理者の権限は不要です",
        "de_AT": "nur für Sie installiert",
        "fr_FR": "no administrator is needed",
    }.items():
        with pc.start(downloads.setup, LC_ALL=f"{locale}.UTF-8") as setup:
            assert words in pc.dialog(button=2), locale
            setup.wait(60)
    assert not pc.program.exists()


def test_what_the_files_hold(downloads):
    setup = downloads.setup.read_bytes()
    assert len(setup) < 45_000_000
    assert b'level="asInvoker"' in setup
    with zipfile.ZipFile(downloads.portable) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}

    icon.write(Path("our.ico"))
    ours = Path("our.ico").read_bytes()
    size, start = struct.unpack_from("<II", ours, 14)
    assert all(ours[start : start + size] in program for program in (setup, files[nsis.STARTER]))

    for source in (
        Path(name) for name in files if name.endswith(".py") and "site-packages" in name
    ):
        assert f"{source.parent}/__pycache__/{source.stem}.cpython-311.pyc" in files
    assert [name for name, data in files.items() if bytes(ROOT) + b"/" in data] == []

    licences = files["Licences.txt"].decode()
    packages = {
        part.removesuffix(".dist-info")
        for name in files
        for part in name.split("/")
        if part.endswith(".dist-info")
    }
    spelled = licences.lower().replace("-", "_")
    assert len(packages) > 20
    assert [p for p in packages if p.split("-")[0].lower() not in spelled] == []
    for words in (
        "Tim Brechbill",
        "GNU GENERAL PUBLIC LICENSE",
        "PYTHON SOFTWARE FOUNDATION",
        "NSIS",
        "kodack64/miditools",
    ):
        assert words in licences
    assert "<<var" not in licences
