"""Requests about the program itself."""

import flask

from mdrdisk.web import jobs, listening, shapes
from mdrdisk.web.lifetime import lifetime

routes = flask.Blueprint("presence", __name__)


@routes.get("/here")
def here() -> shapes.PresenceJson:
    """An open page asks this now and then. Like any request, it shows that the page is there."""
    return {"busy": bool(jobs.running())}


@routes.post("/quit")
def quit_when_idle() -> shapes.PresenceJson:
    lifetime().quit()
    listening.close_all()
    return here()


@routes.post("/stay")
def stay() -> shapes.PresenceJson:
    """Starting mdrdisk again takes back a Quit that is still waiting for a job."""
    lifetime().is_quitting = False
    return here()
