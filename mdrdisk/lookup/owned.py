"""The owner's models, one for each family. They are kept in the state folder."""

import json
from pathlib import Path

from mdrdisk.basics import report
from mdrdisk.basics.errors import about
from mdrdisk.computer import ownership, saving, state
from mdrdisk.contracts.model import Model
from mdrdisk.lookup import model_names

FORMAT = 1


def _file() -> Path:
    return state.folder() / "models.json"


def recall() -> list[Model]:
    try:
        stored = json.loads(_file().read_bytes())
        found = map(model_names.find, stored["models"])
        return list({model.family: model for model in found if model}.values())
    except (FileNotFoundError, NotADirectoryError):
        return []
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        report.note("models-unreadable", path=_file())
        return []


def remember(model: Model) -> list[Model]:
    """Returns the model whose place it takes, if any."""
    with state.locked(_file()):
        before = recall()
        _store([*(other for other in before if other.family != model.family), model])
    return [other for other in before if other.family == model.family and other != model]


def forget(models: list[Model]) -> list[Model]:
    """Returns those of them that were remembered."""
    with state.locked(_file()):
        before = recall()
        _store([model for model in before if model not in models])
    return [model for model in before if model in models]


def _store(models: list[Model]) -> None:
    stored = {"format": FORMAT, "models": [model.name for model in models]}
    with about(_file()):
        ownership.make_folder(_file().parent)
        saving.write_checked(_file(), json.dumps(stored).encode())
