"""Nobody else gets in: not another user, another site, or another name for this computer."""

import hmac

import flask
from flask import request

from mdrdisk.basics.messages import Message

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def install(app: flask.Flask, token: str) -> None:
    def cookie() -> str:
        """Cookies know no ports, so two servers need two names."""
        return f"mdrdisk-{request.environ['SERVER_PORT']}"

    def is_token(offered: str) -> bool:
        return hmac.compare_digest(offered.encode(errors="replace"), token.encode())

    @app.before_request
    def admit() -> None:
        port, host = request.environ["SERVER_PORT"], request.headers.get("Host", "").lower()
        if host not in (f"127.0.0.1:{port}", f"localhost:{port}"):
            flask.abort(403, Message("wrong-host"))
        has_token = is_token(request.args.get("token", ""))
        is_ours = request.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
        is_from_here = request.headers.get("Origin", f"http://{host}") == f"http://{host}"
        if not is_from_here or not (is_ours or has_token):
            flask.abort(403, Message("other-site"))
        if not (has_token or is_token(request.cookies.get(cookie(), ""))):
            flask.abort(403, Message("token-needed"))

    @app.after_request
    def harden(response: flask.Response) -> flask.Response:
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        response.headers.update(_HEADERS)
        if is_token(request.args.get("token", "")) and response.status_code != 403:
            response.set_cookie(cookie(), token, httponly=True, samesite="Strict")
        return response
