"""What a user does on the page."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support import tools

NEEDS_BROWSER = pytest.mark.skipif(
    tools.UNDER_WINE, reason="Wine has no browser; tests/release drives its page from Linux"
)


def drop(page, target, *paths):
    """A drop from the desktop, as the browser itself delivers it."""
    box = page.locator(target).bounding_box()
    data = {"items": [], "files": [str(Path(p).resolve()) for p in paths], "dragOperationsMask": 1}
    session = page.context.new_cdp_session(page)
    for kind in ("dragEnter", "dragOver", "drop"):
        session.send(
            "Input.dispatchDragEvent",
            {"type": kind, "x": box["x"] + 9, "y": box["y"] + 9, "data": data},
        )


def shows(page, *titles):
    """And no action is still waiting its turn."""
    expect(page.locator('#view[aria-busy="false"] button.title')).to_have_text(list(titles))
    expect(page.locator("#view")).to_have_attribute("aria-busy", "false")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def saved(page, name):
    with page.expect_download() as download:
        press(page, name)
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()
