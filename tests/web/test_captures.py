"""An SCP or IMD file on the page."""

import gzip
from pathlib import Path

from playwright.sync_api import expect

from tests.support.browsing import NEEDS_BROWSER, drop, press, shows

pytestmark = NEEDS_BROWSER
AIRS = ["First Air", "Second Air", "Third Air"]


def test_a_dropped_capture_is_a_disk_that_only_a_copy_can_change(visit, shared, write, cli):
    flux = gzip.decompress((shared / "arrivals/flux.scp.gz").read_bytes())
    page = visit()
    drop(page, ".welcome .zone", write("Airs.scp", flux))
    shows(page, *AIRS)
    page.locator('[data-control="select"]').first.check()
    page.locator(".selection").get_by_role("button", name="Remove").click()
    expect(page.locator(".trouble .error")).to_contain_text("Make a copy to change")
    press(page, "Make a copy to change")
    expect(page.locator("#view h1")).to_have_text("Airs.img")
    assert (cli.titles("disks/Airs.img"), Path("disks/Airs.scp").read_bytes()) == (AIRS, flux)
