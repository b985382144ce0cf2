"""Reading a request's values, and sending results, files and errors."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping

import flask
from flask import request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from mdrdisk.basics import limits, user_input
from mdrdisk.basics.errors import MdrError, StaleError
from mdrdisk.basics.messages import Message
from mdrdisk.operations.result import Result
from mdrdisk.web import shapes, wording
from mdrdisk.web.places import places
from mdrdisk.web.served_folder import ServedDisk, ServedFolder

_MOST_NAMES = 3


def number(name: str) -> int:
    return user_input.number(request.values[name], Message("expected.named", name=name), 1, 9999)


def model() -> str | None:
    return request.values.get("model") or None


def is_set(name: str) -> bool:
    return bool(request.values.get(name))


def folder() -> ServedFolder:
    return places().folder(request.values.get("drive", ""))


def disk(name: str = "disk") -> ServedDisk:
    return places().disk(request.values[name])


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


def is_passed_over(note: Message) -> bool:
    return note.code.startswith("passed-over.")


def _merged(notes: Iterable[Message]) -> Iterator[Message]:
    """Say each thing once, with all the songs that it is true of. Only routine lists are cut."""
    files_by_note: dict[Message, dict[str, None]] = {}
    for note in notes:
        files_by_note.setdefault(Message(note.code, **note.values), {})[note.file] = None
    for note, files in files_by_note.items():
        names = [said(file) for file in files if file]
        more = len(names) - _MOST_NAMES if note.weight == "routine" else 0
        first = ", ".join(names[:_MOST_NAMES] if more > 0 else names)
        yield note.about(Message("thing.and-more", first=first, count=more) if more > 0 else first)


def in_words(notes: Iterable[Message], gone: Iterable[str] = ()) -> shapes.ToldJson:
    """The page shows the owner's model all the time, so no note need say which it is."""
    merged = list(_merged(note for note in notes if note.code != "for-your-model"))
    return {
        "notes": list(map(said, merged)),
        "coded_notes": list(map(coded, merged)),
        "grave": [said(note) for note in merged if note.weight != "routine"],
        "gone": list(map(said, gone)),
    }


def told(result: Result) -> shapes.ToldJson:
    return in_words(result.coded_notes, result.gone)


def in_one_line(trouble: MdrError | Message) -> str:
    if isinstance(trouble, Message):
        return said(trouble)
    return ". ".join(filter(None, map(said, (trouble.headline, trouble.remedy))))


def unusable(skipped: Iterable[MdrError], notes: Iterable[Message]) -> list[str]:
    """Return the files that were left out, each with its reason."""
    return [*map(in_one_line, skipped), *map(said, filter(is_passed_over, notes))]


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
