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

_NUMERALS = {"iv": "4", "iii": "3", "ii": "2", "i": "1"}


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
    return re.sub("(?<=mark)(iv|i{1,3})", lambda numeral: _NUMERALS[numeral[0]], word)


def _bare(typed: str, model: "Model") -> str:
    """Without the words of this model's maker and series."""
    words = "|".join(map(re.escape, model.maker.lower().split()))
    return re.sub(f"^(?:{words})+|(?<=.)(?:{words})+$", "", _spelling(typed))


def _spellings(model: "Model") -> list[str]:
    return [_spelling(name) for name in (model.name, *model.aliases)]


def find(typed: str) -> "Model | None":
    return next((model for model in every() if _bare(typed, model) in _spellings(model)), None)


def named(typed: str) -> "Model":
    if model := find(typed):
        return model
    raise unknown(typed)


def unknown(typed: str) -> UsageError:
    """Offer the family and no single model, since a name that looks alike may need other disks."""
    if not (family := family_of(typed)):
        return UsageError("unknown-model", typed=typed)
    word = family[0].family
    is_a_kind = any(word in model.kinds.value for model in family)
    code = "unknown-model.of-kind" if is_a_kind else "unknown-model.of-family"
    return UsageError(code, typed=typed, family=word)


def family_of(typed: str) -> "list[Model]":
    """Return the models of the family that an unknown name seems to be of, by its first letters."""
    import difflib  # a listing has no use for it

    def letters(word: str) -> str:
        return re.split("[^a-z]", word)[0]

    def is_related(model: "Model") -> bool:
        return letters(_bare(typed, model)) in map(letters, _spellings(model))

    def is_named(model: "Model") -> bool:
        series = [word for word in model.maker.lower().split() if word != "yamaha"]
        words = re.findall("[a-z]+", typed[:80].lower())
        return any(difflib.get_close_matches(word, series, 1, 0.8) for word in words)

    models = every()
    likely = list(filter(is_related, models)) or list(filter(is_named, models))
    families = [model.family for model in likely]
    family = max(families, key=families.count, default="")
    return [model for model in models if model.family == family]


def matching(typed: str) -> "list[Model]":
    """Those that have this in their name, their maker's or their family's."""

    def matches(model: "Model") -> bool:
        in_name = any(_bare(typed, model) in each for each in _spellings(model))
        return in_name or _spelling(typed) in _spelling(f"{model.maker} | {model.family}")

    return list(filter(matches, every()))
