"""Requests about an organ's settings."""

from dataclasses import replace
from typing import cast

import flask
from flask import request

from mdrdisk.basics.messages import Message
from mdrdisk.operations import sheets
from mdrdisk.operations.set_fields import set_fields
from mdrdisk.operations.show import show
from mdrdisk.web import answers, jobs, known_disks, shapes
from mdrdisk.web.disk_state import after
from mdrdisk.web.roster import Hints

routes = flask.Blueprint("settings", __name__)
# The page reaches into the sheet's window to print it, so that is no sandbox. It runs no script.
_SHEET_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'"
)


@routes.get("/settings")
def settings() -> shapes.SettingsJson:
    with known_disks.reading() as disk:
        shown = show(f"{disk.path}:{known_disks.song_in(disk)}", settings=True)
    return cast(shapes.SettingsJson, shown.json)


@routes.get("/sheet")
def sheet() -> flask.Response:
    with known_disks.reading() as disk:
        page = sheets.sheet(f"{disk.path}:{known_disks.song_in(disk)}", answers.language()).page
    return flask.Response(
        page, mimetype="text/html", headers={"Content-Security-Policy": _SHEET_POLICY}
    )


@routes.post("/copy_registration")
@jobs.as_job
def copy_registration() -> shapes.CopiedRegistrationJson:
    copy = {f"registration.{answers.number('to')}": f"registration.{answers.number('from')}"}
    with known_disks.changing() as disk:
        number, source = known_disks.song_in(disk), disk.number_of(request.form["source"])
        result = set_fields(f"{disk.path}:{number}", copy, from_=f"{disk.path}:{source}")
        notes = tuple(Message(note.code, **note.values) for note in result.coded_notes)
        version, hints = disk.version, Hints({number: request.form["song"]})
        answer = after(replace(result, coded_notes=notes, gone=()), disk, hints)
        return {**answer, "hasChanged": disk.version != version}
