"""Reading a request's values, and sending results, files and errors."""

import io
import zipfile
from collections.abc import Mapping, Sequence

import flask
from flask import request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from mdrdisk.basics import limits, user_input
from mdrdisk.basics.errors import MdrError, StaleError
from mdrdisk.basics.messages import Message
from mdrdisk.operations import browse
from mdrdisk.operations.result import Result
from mdrdisk.web import shapes, wording
from mdrdisk.web.places import places
from mdrdisk.web.served_folder import ServedDisk, ServedFolder


def number(name: str) -> int:
    return user_input.number(request.values[name], Message("expected.named", name=name), 1, 9999)


def numbers(name: str) -> tuple[int, ...]:
    return user_input.numbers(request.values[name], "expected.songs")


def model() -> str | None:
    return request.values.get("model") or None


def folder() -> ServedFolder:
    return places().folder(request.values.get("drive", ""))


def disk(name: str = "disk") -> ServedDisk:
    return places().disk(request.values[name])


def current_disk() -> ServedDisk:
    """A disk that is still as the page shows it."""
    found = disk()
    browse.require_version(found.path, request.values["version"])
    return found


def song() -> str:
    return f"{current_disk().path}:{number('song')}"


def language() -> str:
    return request.accept_languages.best_match(wording.LANGUAGES, "en")


def said(message: str) -> str:
    """In the page's language, and without the paths that mean nothing to its user."""
    return places().tidy(wording.worded(message, language()))


def coded(message: Message) -> shapes.CodedJson:
    """For the page to act on, where words would not do."""
    values = {name: _value(value) for name, value in message.values.items()}
    return {"code": message.code, "values": values, "file": places().tidy(message.file)}


def _value(value: object) -> object:
    if isinstance(value, Message):
        return coded(value)
    if isinstance(value, list):
        return list(map(_value, value))
    return places().tidy(value) if isinstance(value, str) else value


def grave(notes: Sequence[Message]) -> list[str]:
    """The losses and the warnings, which the page makes stand out."""
    return [said(note) for note in notes if note.weight != "routine"]


def told(result: Result, notes: Sequence[Message] | None = None) -> shapes.ToldJson:
    """The page shows the owner's model all the time, so no note need say which it is."""
    notes = result.coded_notes if notes is None else notes
    notes = [note for note in notes if note.code != "for-your-model"]
    return {
        "notes": list(map(said, notes)),
        "coded_notes": list(map(coded, notes)),
        "grave": grave(notes),
        "gone": list(map(said, result.gone)),
    }


def described(error: MdrError) -> shapes.RefusalJson:
    return {
        **coded(error.headline),
        "cause": said(error.headline),
        "remedy": said(error.remedy),
        "coded_remedy": coded(error.remedy) if error.remedy else None,
        "stale": isinstance(error, StaleError),
    }


def download(files: Mapping[str, bytes], archive: str) -> flask.Response:
    """One file as it is, or several in a zip archive."""
    if len(files) == 1 and "/" not in next(iter(files)):
        ((name, data),) = files.items()
    else:
        name, packed = f"{archive}.zip", io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as made:
            for member, contents in files.items():
                made.writestr(member, contents)
        data = packed.getvalue()
    return flask.send_file(
        io.BytesIO(data), "application/octet-stream", as_attachment=True, download_name=name
    )


def install(app: flask.Flask) -> None:
    @app.errorhandler(MdrError)
    def refusal(error: MdrError) -> shapes.RefusedJson:
        """An operation's refusal is an ordinary answer, which the page shows where it belongs."""
        return {"error": described(error)}

    @app.errorhandler(HTTPException)
    def failure(error: HTTPException) -> tuple[shapes.RefusedJson, int]:
        cause = error.description
        if isinstance(error, RequestEntityTooLarge):
            mebibytes = limits.UPLOAD_BYTES // limits.MIB
            cause = Message("upload-too-large", mebibytes=mebibytes, files=limits.UPLOAD_FILES)
        refused: shapes.RefusalJson = {"cause": said(cause or ""), "remedy": ""}
        if isinstance(cause, Message):  # and not one of the server's own
            refused = {**refused, **coded(cause)}
        return {"error": refused}, error.code or 500
