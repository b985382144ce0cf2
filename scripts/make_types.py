"""Write the page's types.js from the server's shapes: python -m scripts.make_types"""

import inspect
import types
import typing
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args, get_origin, get_type_hints

import flask

from mdrdisk.web import server, shapes

TYPES = Path(server.__file__).with_name("static") / "types.js"
_PLAIN = {
    str: "string",
    int: "number",
    float: "number",
    bool: "boolean",
    object: "unknown",
    type(None): "null",
}


def _written(hint: Any) -> str:
    if typing.is_typeddict(hint):
        return str(hint.__name__).removesuffix("Json")
    inner = [_written(each) for each in get_args(hint) if each is not flask.Response]
    if get_origin(hint) in (types.UnionType, typing.Union):
        return " | ".join(dict.fromkeys(inner))
    if get_origin(hint) is list:
        return f"({inner[0]})[]" if " " in inner[0] else f"{inner[0]}[]"
    if get_origin(hint) is tuple:
        return f"[{', '.join(inner)}]"
    if get_origin(hint) is dict:
        return f"Record<{', '.join(inner)}>"
    return _PLAIN[hint]


def _typedef(name: str, properties: dict[str, Any]) -> str:
    lines = (f" * @property {{{_written(hint)}}} {key}\n" for key, hint in properties.items())
    return f"/**\n * @typedef {{object}} {name}\n{''.join(lines)} */\n"


def answers() -> dict[str, Any]:
    """Return the shape of each request's answer. For a job, it is that of the result."""
    app = flask.Flask(__name__, static_folder=None)
    for part in server.PARTS:
        app.register_blueprint(part.routes)
    found = {
        rule.rule[1:]: get_type_hints(inspect.unwrap(app.view_functions[rule.endpoint]))["return"]
        for rule in app.url_map.iter_rules()
    }
    return {name: found[name] for name in sorted(found) if found[name] is not flask.Response}


def _pieces() -> Iterator[str]:
    yield "// The shapes of the server's answers. web/shapes.py explains them, and\n"
    yield "// scripts/make_types.py writes this file. Only the type checker reads it.\n"
    for shape in vars(shapes).values():
        if typing.is_typeddict(shape):
            fields = get_type_hints(shape).items()
            keys = {f"[{key}]" if key in shape.__optional_keys__ else key: h for key, h in fields}
            yield "\n" + _typedef(_written(shape), keys)
    yield "\n" + _typedef("Answers", answers())
    yield "\nexport {};\n"


def made() -> str:
    return "".join(_pieces())


if __name__ == "__main__":
    TYPES.write_bytes(made().encode())
