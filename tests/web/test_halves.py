"""An organ's songs after a quick format, and putting a wrong pair right."""

from pathlib import Path

from playwright.sync_api import expect

from tests.support import damage, songs
from tests.support.browsing import NEEDS_BROWSER, press
from tests.support.fat import Image

pytestmark = NEEDS_BROWSER


def tick(page, *numbers):
    for number in numbers:
        page.locator(f'[data-song="{number}"] [data-control="select"]').check()


def test_the_inferred_pairs_can_be_parted_and_joined(mtools, visit, write):
    waltz, own, other = songs.performance("Waltz", 3000, 1), songs.b00(1), songs.b00(2)
    made = mtools.make("made", {"MDR_00.B00": own, "MDR_01.B00": other, "MDR_00.EVT": waltz})
    damage.DAMAGES["quick format"](image := Image(made.read_bytes()), None)
    write("disks/Old.img", image.data)
    page = visit()
    press(page, "Recover to a new disk")
    expect(page.get_by_role("status")).to_contain_text("inferred from where they lay")
    tick(page, 2)
    press(page, "Part the settings from it")
    expect(page.get_by_role("status")).to_contain_text("are now song 3")
    tick(page, 1, 2)
    press(page, "Join into one song")
    expect(page.get_by_role("status")).to_contain_text("Song 2 now has")
    new = Path("disks/Old recovered.img")
    assert mtools.files(new) == {"MDR_01.B00": own, "MDR_01.EVT": waltz, "MDR_02.B00": other}
    press(page, "Undo")
    expect(page.get_by_role("status")).to_contain_text("Taken back: join the halves of “Waltz”")
