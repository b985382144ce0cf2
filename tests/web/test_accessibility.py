"""axe finds nothing in any view, and nothing reaches beyond a narrow window."""

from pathlib import Path

import pytest

from tests.support import views
from tests.support.browsing import NEEDS_BROWSER

pytestmark = NEEDS_BROWSER
AXE = Path(__file__).resolve().parents[2] / "node_modules" / "axe-core" / "axe.min.js"
FAULTS = """async () => (await axe.run()).violations.flatMap(
    ({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`))"""
TOO_WIDE = """() => [...document.body.querySelectorAll("*")]
    .filter((each) => each.getBoundingClientRect().right > innerWidth + 1)
    .map((each) => `too wide: ${each.tagName}.${each.getAttribute("class")}`)"""


@pytest.mark.parametrize(
    ("language", "scheme", "width"),
    [("en", "light", 1200), ("de", "dark", 360), ("ja", "dark", 900)],
)
def test_every_view(visit, language, scheme, width):
    if not AXE.exists():
        pytest.skip("axe is not installed; 'npm ci' installs it")
    window = {"width": width, "height": 800}
    page = visit(
        program=views.PROGRAM, is_first=True, locale=language, color_scheme=scheme, viewport=window
    )
    faults = {}
    for name in views.every_view(page, language):
        if not page.evaluate("'axe' in window"):
            page.evaluate(AXE.read_text(encoding="utf-8"))
        faults[name] = page.evaluate(FAULTS) + page.evaluate(TOO_WIDE)
    assert {name: found for name, found in faults.items() if found} == {}
    page.evaluate("document.body.append(document.createElement('button'))")
    assert "button-name: button" in page.evaluate(FAULTS)
