"""Requests about the owner's instruments."""

from collections.abc import Iterable

import flask
from flask import request

from mdrdisk.basics.errors import MdrError
from mdrdisk.operations import choices, models
from mdrdisk.web import answers, shapes

routes = flask.Blueprint("models", __name__)


def _listed(found: Iterable[models.ModelFacts]) -> list[shapes.ModelJson]:
    """A piano that is played over a cable takes no disks, so the page has no use for it."""
    return [
        {
            "name": model.name,
            "maker": model.maker,
            "family": model.family,
            "is_folder": choices.is_folder(model.kind),
        }
        for model in found
        if model.kind
    ]


def owned() -> list[shapes.ModelJson]:
    return _listed(models.mine().models)


@routes.get("/models")
def search() -> shapes.ModelsFoundJson:
    """A name that no model has is answered with its family."""
    words = request.args["words"]
    try:
        found, unknown = models.models(words), ""
    except MdrError as error:
        found, unknown = models.family_of(words), answers.said(error.cause)
    return {"models": _listed(found), "meant": choices.model_called(words), "unknown": unknown}


@routes.post("/remember")
def remember() -> shapes.ModelsJson:
    models.remember(request.form["model"])
    return {"models": owned()}


@routes.post("/forget")
def forget() -> shapes.ModelsJson:
    models.forget(request.form["model"])
    return {"models": owned()}
