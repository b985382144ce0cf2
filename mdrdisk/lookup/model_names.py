"""The list of all models, and finding one by what people type."""

import re
from typing import TYPE_CHECKING

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import UsageError
from mdrdisk.instruments import INSTRUMENTS

if TYPE_CHECKING:
    from mdrdisk.contracts.arranger import Arranger
    from mdrdisk.contracts.model import Model
    from mdrdisk.contracts.request import Request

_NUMERALS = {"iii": "3", "ii": "2", "i": "1"}


def every() -> "list[Model]":
    return [model for instrument in INSTRUMENTS for model in instrument.models()]


def arranger(model: "Model", request: "Request") -> "Arranger":
    from mdrdisk.contracts.arranger import Arranger  # a listing arranges nothing

    home = next(each for each in INSTRUMENTS if model in each.models())
    return (home.arranger() if home.arranger else Arranger)(model, request)


def _spelling(typed: str) -> str:
    """'mark2' for 'Mark II', 'MK-2' and 'mk. ii'."""
    word = re.sub(r"[.,/]", "", user_input.word(typed)).replace("+", "plus")
    word = re.sub("m(?:ar)?k(?=[0-9i])", "mark", word)
    return re.sub("(?<=mark)i{1,3}", lambda numeral: _NUMERALS[numeral[0]], word)


def _bare(typed: str, model: "Model") -> str:
    """Without the words of this model's maker and series."""
    words = "|".join(map(re.escape, model.maker.lower().split()))
    return re.sub(f"^(?:{words})+", "", _spelling(typed))


def _spellings(model: "Model") -> list[str]:
    return [_spelling(name) for name in (model.name, *model.aliases)]


def find(typed: str) -> "Model | None":
    return next((model for model in every() if _bare(typed, model) in _spellings(model)), None)


def named(typed: str) -> "Model":
    if model := find(typed):
        return model
    raise unknown(typed)


def unknown(typed: str) -> UsageError:
    if names := _nearest(typed):
        return UsageError("unknown-model.near", typed=typed, names=names)
    return UsageError("unknown-model", typed=typed)


def _nearest(typed: str) -> list[str]:
    import difflib  # a listing has no use for it

    def likeness(model: "Model") -> float:
        """The same letters in another order count half."""
        word = _bare(typed[:40], model)
        pairs = (difflib.SequenceMatcher(None, word, each) for each in _spellings(model))
        return max(pair.ratio() + pair.quick_ratio() / 2 for pair in pairs) / 1.5

    ranked = sorted(every(), key=likeness, reverse=True)
    alike = [model for model in ranked[:3] if likeness(model) >= 0.5]
    return [model.name for model in alike or matching(typed)[:3]]


def matching(typed: str) -> "list[Model]":
    """Those that have this in their name, their maker's or their family's."""

    def matches(model: "Model") -> bool:
        in_name = any(_bare(typed, model) in each for each in _spellings(model))
        return in_name or _spelling(typed) in _spelling(f"{model.maker} | {model.family}")

    return list(filter(matches, every()))
