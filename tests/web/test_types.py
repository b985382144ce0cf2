"""The page's types are the server's."""

import typing
from pathlib import Path
from typing import get_args, get_origin

import pytest

from mdrdisk.web import shapes
from scripts import make_types
from tests.support import page, songs
from tests.support.client import Client


def misfits(value, hint, path=""):
    """Give the path of each part of a value that is not of its type."""
    inner = get_args(hint)
    if typing.is_typeddict(hint):
        yield from (f"{path}.{key}" for key in hint.__required_keys__ - value.keys())
        for key, own in typing.get_type_hints(hint).items():
            yield from misfits(value[key], own, f"{path}.{key}") if key in value else ()
    elif get_origin(hint) in (list, dict) and isinstance(value, get_origin(hint)):
        for each in value.values() if isinstance(value, dict) else value:
            yield from misfits(each, inner[-1], path)
    elif get_origin(hint) in (list, dict) or not isinstance(value, hint):
        yield path


def test_types_js_is_as_the_script_would_write_it():
    assert make_types.TYPES.read_text(encoding="utf-8") == make_types.made()


@pytest.mark.parametrize("is_real", [False, True])
def test_settings_have_the_shape_that_is_claimed_for_them(request, cli, write, is_real):
    rhythm = {0: (3, b"\1\2", b"\x80\x20\x98\x31", b"\x8c\x11")}
    sources = [write("a.b00", songs.b00(patterns=rhythm))]
    if is_real:
        found = request.getfixturevalue("shared").rglob("*")
        sources = sorted(path for path in found if path.suffix.upper() == ".B00")
    Path("served").mkdir()
    cli("add", "served/a.img", *sources, "--partial", "--size", "1440k", code=None)
    with page.serving("served") as address:
        client = Client(address)
        shown = [client.get("settings", **song) for song in client.songs()]
    assert any(each["registrations"] for each in shown)
    assert {path for each in shown for path in misfits(each, shapes.SettingsJson)} == set()
    assert list(misfits(shown[0] | {"patterns": 1}, shapes.SettingsJson)) == [".patterns"]
