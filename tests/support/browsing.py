"""What a user does on the page."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support import drives, tools

NEEDS_BROWSER = pytest.mark.skipif(
    tools.UNDER_WINE, reason="Wine has no browser; tests/release drives its page from Linux"
)


def drop(page, target, *paths):
    """A drop from the desktop, as the browser itself delivers it."""
    page.locator(target).scroll_into_view_if_needed()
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


def slowed(seconds):
    """A server that waits up to this long before and after each request, and is slow to write."""
    script = f"""
import flask, os, random, time
dice, real = random.Random(1), flask.Flask.full_dispatch_request
def wait(*_):
    time.sleep(dice.uniform(0.3, 1) * {seconds})
def dispatch(app):
    if not flask.request.path.startswith("/api/"):
        return real(app)
    wait()
    try:
        return real(app)
    finally:
        wait()
flask.Flask.full_dispatch_request, os.fsync = dispatch, wait
"""
    return "-c", script + drives.PROGRAM[1]


def held_up(module, function):
    """A server in which this function waits for as long as there is a file called 'hold'."""
    script = f"""
import os, time, {module} as module
def held(*arguments, real=module.{function}, **options):
    while os.path.exists("hold"):
        time.sleep(0.02)
    return real(*arguments, **options)
module.{function} = held
"""
    return "-c", script + drives.PROGRAM[1]


def choose(page, *labels):
    for label in labels:
        page.get_by_role("radio", name=label).check()


def make_a_stick(page, *sources):
    page.get_by_role("link", name="Make a stick").first.click()
    drop(page, ".stick .zone", *sources)
