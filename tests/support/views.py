"""A walk through every view of the page, in any of its languages."""

import os
from pathlib import Path

import mdrdisk
from mdrdisk.web import wording
from tests.support import drives, gw, songs, tracks
from tests.support.browsing import drop, held_up
from tests.support.fat import Image

NO_RIGHTS = """
from mdrdisk.devices import raw
def refuse(path):
    raise PermissionError
raw._open = refuse
"""
WITH_GREASEWEAZLE = f"""
import os, runpy
os.environ["MDRDISK_GW"] = runpy.run_path({gw.__file__!r})["install"]()
"""
PROGRAM = (
    "-c",
    NO_RIGHTS + WITH_GREASEWEAZLE + held_up("mdrdisk.sticks.emulators", "Layout.write")[1],
)


def _write(name, data):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(data)
    return name


def _lay_out():
    tunes = [_write(f"in/{t}.mid", songs.band(t, 3000, 1)) for t in ("Waltz", "March", "Tango")]
    for name in ("disks/Damaged.img", "erased.img", "disks/Keyboard.img"):
        mdrdisk.add(name, tunes)
    image = Image(Path("disks/Damaged.img").read_bytes())
    image.zero(0, image.root)
    _write("disks/Damaged.img", image.data)
    with mdrdisk.open("erased.img", write=True) as disk:
        disk.remove("1-3")
    _write("disks/Erased.img", Path("erased.img").read_bytes())  # so that Undo cannot help
    _write("disks/Unreadable.img", bytes(range(256)) * 99)
    rhythm = {0: (3, b"\1\2", b"\x80\x20\x98\x31", b"\x8c\x11")}
    played = _write("w.evt", songs.performance("Minuet in G major, from the Notebook", 900, 1))
    mdrdisk.add("disks/Organ.img", [played, _write("w.b00", songs.b00(patterns=rhythm))])
    mdrdisk.add("floppy.img", tunes[:2], size="720k", album="Wedding")
    _write("floppy", Path("floppy.img").read_bytes())
    gw.behave(bad=[40, 41, 700, *range(1200, 1212)])
    mdrdisk.add("captured.img", tunes, size="720k")
    _write("disks/Capture.imd", tracks.imd(Path("captured.img").read_bytes()))
    drives.plug_in("GOTEK")
    drives.plug_in("PHOTOS", filesystem="exFAT")
    drives.plug_in("TEAC FD-05PUB", folder=None, is_floppy=True)


def every_view(page, language):
    """Gives the name of each view when it is showing. It is the first visit to an empty `disks`."""
    words = wording.stored("static/words", language)

    def click(key, within="body"):
        page.locator(within).get_by_role("button", name=words[key], exact=True).first.click()

    def go(link):
        page.evaluate("link => { location.hash = link }", link)

    def at(name, selector):
        page.locator(selector).first.wait_for()
        return name

    def close():
        page.keyboard.press("Escape")
        page.locator("dialog").wait_for(state="detached")

    yield at("model", ".models button")
    page.get_by_role("button", name="EL-90", exact=True).click()
    page.locator("dialog").wait_for(state="detached")
    yield at("welcome", ".welcome .zone")
    click("newDisk", ".welcome")
    page.locator("dialog summary").click()
    yield at("new-disk", "dialog select")
    close()
    _lay_out()
    go("list")
    page.reload()
    page.locator("#view h1").wait_for(state="attached")  # the first disk comes after the list
    yield at("list", "a.drive")
    go("disk=Organ.img")
    page.locator('[data-name="Organ.img"]').wait_for()
    yield at("organ", ".song")
    click("settings")
    yield at("settings", ".drawbar")
    close()
    drop(page, ".zone", "in/Waltz.mid", _write("Score.pdf", b"%PDF-1.4"))
    yield at("added", ".added")
    drop(page, '[data-song="1"]', "w.b00")
    yield at("settings again", "dialog .danger")
    close()
    drop(page, ".zone", "in/Waltz.mid")
    yield at("there already", ".twins")
    click("parts")
    yield at("parts", "dialog select")
    close()
    page.locator('[data-song="2"] [data-control=more]').click()
    click("adjust")
    click("listen", "dialog")
    yield at("adjust", "dialog canvas")
    close()
    click("original")
    yield at("player", "#player canvas")
    click("close", "#player")
    go("disk=Keyboard.img")
    click("playAll", '[data-name="Keyboard.img"]')
    yield at("playing a disk", "#player #next")
    click("close", "#player")
    page.locator('[data-name="Keyboard.img"] [data-control="more"]').last.click()
    page.locator('[data-control="select"]').first.check()
    yield at("selected", ".selection button")
    click("copyTo", ".selection")
    yield at("copy", "dialog select")
    close()
    drop(page, ".zone", *(_write(f"{n}.mid", songs.tune(n) + bytes(800_000)) for n in "AB"))
    yield at("full", ".left-over .primary")
    drop(page, ".zone", "disks/Organ.img")
    yield at("image", "dialog")
    close()
    click("nameAlbum")
    yield at("album", "dialog input")
    close()
    click("renameDisk")
    yield at("rename", "dialog input")
    close()
    click("deleteDisk")
    yield at("delete", "dialog")
    click("deleteIt", "dialog")
    page.locator(".deleted summary").click()
    yield at("deleted", ".deleted button")
    page.locator(".search").fill("waltz")
    yield at("search", ".matches .card")
    page.locator(".search").fill("")
    go("disk=Damaged.img")
    click("recover")
    yield at("damaged", ".rescue .scroll + .actions .primary")
    go("disk=Erased.img")
    yield at("erased", '[data-name="Erased.img"] .erased')
    go("disk=Unreadable.img")
    yield at("unreadable", ".trouble .error")
    go("stick")
    page.locator(".stick .zone").wait_for()
    drop(page, ".stick .zone", "in", "Score.pdf")
    page.get_by_role("radio", name="PHOTOS").check()
    yield at("wrong-stick", ".stick .error")
    page.get_by_role("radio", name="GOTEK").first.check()
    yield at("stick", '[name="emulator"]')
    page.locator('[value="indexed"]').check()
    yield at("plan", ".panel .primary")
    _write("hold", b"")
    click("write")
    yield at("writing", "#work button")
    os.remove("hold")
    yield at("written", ".steps")
    page.locator(".emulator summary").click()
    page.locator('[value="flashfloppy"]').check()
    yield at("another emulator", f".panel button:text-is('{words['relay']}')")
    go("stick=Organ.img")
    page.locator(".stick:not(:has(.zone))").get_by_role("radio", name="GOTEK").first.check()
    yield at("put", ".panel .primary")
    for name, selector in (("GOTEK", ".song"), ("PHOTOS", "#view .error"), ("TEAC", "#view .box")):
        go("list")
        page.locator("a.drive", has_text=name).click()
        yield at(name.lower(), f"{selector}:visible, .listing .card:has-text('DSKA'):visible")
    click("copyFloppy")
    yield at("no-rights", "code")
    go("list")
    page.locator("a.drive", has_text="Greaseweazle").click()
    page.locator(".box h1", has_text="Greaseweazle").wait_for()
    click("copyFloppy")
    yield at("box", ".box .sectors")
    page.locator(".box h2 a").click()
    yield at("weak", ".rescue .sectors")
    click("writeToFloppy")
    page.locator("dialog").get_by_role("button", name="Greaseweazle").click()
    yield at("write-over", "dialog .sectors")
    close()
    go("disk=Capture.imd")
    yield at("capture", '[data-name="Capture.imd"] .song')
    assert os.path.exists("GOTEK/DSKA0000.IMG")
    page.locator(".quit").click()
    yield at("goodbye", ".goodbye")
