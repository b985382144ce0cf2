"""The page in Chromium. Any console error, or request that leaves the server, fails a test."""

from contextlib import ExitStack
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import drives, songs
from tests.support import page as support

expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def browser():
    if not support.chromium():
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield support.launch(playwright)


@pytest.fixture
def visit(browser):
    Path("disks").mkdir(exist_ok=True)
    trouble = []

    def visit(place="disks", program=drives.PROGRAM, is_first=False, **options):
        address = stack.enter_context(support.serving(place, program))
        context = stack.enter_context(browser.new_context(**options))
        home = address.partition("?")[0]
        context.on(
            "request",
            lambda r: r.url.removeprefix("blob:").startswith(home) or trouble.append(r.url),
        )
        context.on("console", lambda m: m.type == "error" and trouble.append(m.text))
        context.on("weberror", lambda error: trouble.append(error.error))
        if not is_first:
            context.add_cookies([{"name": "mdrdisk-asked-for-model", "value": "yes", "url": home}])
        page = context.new_page()
        page.goto(address)
        return page

    with ExitStack() as stack:
        yield visit
    assert trouble == []


@pytest.fixture
def disks(cli, write, visit):
    cli(
        "add",
        "disks/a.img",
        *(write(f"{t}.mid", songs.tune(t)) for t in ("Alpha", "Beta", "Gamma")),
    )
    cli("new", "disks/organ.img", "--for", "electone")
