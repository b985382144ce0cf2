"""The settings of the HS and HX series. Their layout is not known, so they are only carried."""

from mdrdisk.display import console
from mdrdisk.display.view import Details, View
from mdrdisk.formats.handler import Handler
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import b00

_PARTS = ("registrations", "shift_order", "user_voices", "user_flutes", "patterns", "sequences")


class R00Handler(Handler):
    no_notes = "r00-has-no-notes"


def view(file: SongFile, details: Details) -> View:
    """It has the keys of a B00's view, all empty."""

    def parts() -> console.Parts:
        yield console.plain(f"{file.name}: Electone settings, HS or HX series", "bold")
        yield console.plain("They are not decoded. The file can be stored and copied as it is.")

    model_byte = file.data[b00.MODEL_AT] if len(file.data) > b00.MODEL_AT else None
    empty: dict[str, object] = {key: [] for key in (*_PARTS, "bad_blocks")}
    return View({"model": None, "model_byte": model_byte, **empty}, parts)


HANDLER = R00Handler()
