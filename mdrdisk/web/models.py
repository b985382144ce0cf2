"""Requests about the owner's instruments."""

from collections.abc import Iterable

import flask
from flask import request

from mdrdisk.operations import choices, models
from mdrdisk.web.answers import Json

routes = flask.Blueprint("models", __name__)


def _listed(found: Iterable[models.ModelFacts]) -> list[Json]:
    """A piano that is played over a cable takes no disks, so the page has no use for it."""
    return [
        {"name": model.name, "maker": model.maker, "is_folder": choices.is_folder(model.kind)}
        for model in found
        if model.kind
    ]


def owned() -> list[Json]:
    return _listed(models.mine().models)


@routes.get("/models")
def search() -> Json:
    return {"models": _listed(models.models(request.args["words"]))}


@routes.post("/remember")
def remember() -> Json:
    models.remember(request.form["model"])
    return {"models": owned()}


@routes.post("/forget")
def forget() -> Json:
    models.forget(request.form["model"])
    return {"models": owned()}
