"""A person who opens one of the server's own addresses gets words, and never raw JSON."""

import html

import flask
from flask import request

from mdrdisk.web import answers, wording

_PAGE = """<!DOCTYPE html>
<html lang="{language}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>mdrdisk</title>
{styles}
<main class="goodbye"><article class="welcome"><h1>{heading}</h1><p>{remedy}</p>{way_back}</article>
</main>
</html>
"""
_STYLES = '<link rel="stylesheet" href="/static/styles/{}.css">'


def _page(refusal: dict[str, str], *, is_admitted: bool) -> str:
    """Someone who was not let in could load neither the styles nor the page."""
    language = answers.language()
    words = wording.stored("static/words", language)
    heading = refusal.get("cause") or words["nothingHere"]
    styles = "".join(map(_STYLES.format, ("frame", "controls", "disks")))
    way_back = f'<a class="button" href="/">{words["backToDisks"]}</a>'
    return _PAGE.format(
        language=language,
        styles=styles if is_admitted else "",
        heading=html.escape(heading if refusal.get("file") else heading[:1].upper() + heading[1:]),
        remedy=html.escape(refusal.get("remedy", "")),
        way_back=way_back if is_admitted else "",
    )


def install(app: flask.Flask) -> None:
    @app.after_request
    def in_words(response: flask.Response) -> flask.Response:
        """A browser asks for HTML only for its window. The page's own requests take anything."""
        if not (response.is_json and "text/html" in request.accept_mimetypes.values()):
            return response
        refusal = {} if response.direct_passthrough else response.get_json().get("error", {})
        response.close()
        page = _page(refusal if "code" in refusal else {}, is_admitted=response.status_code != 403)
        return flask.Response(page, response.status_code, mimetype="text/html")
