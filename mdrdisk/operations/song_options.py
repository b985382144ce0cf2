"""From the options of `convert`, `play` and `show` to how a song is to be arranged."""

from dataclasses import replace

from mdrdisk.basics import user_input
from mdrdisk.basics.errors import UsageError
from mdrdisk.formats import conversion, registry
from mdrdisk.model.row import Model
from mdrdisk.sources.purpose import Purpose


def piano_of(model: Model | None) -> str | None:
    """Its name among the pianos that are played over a cable, if it is one."""
    word = user_input.word(model.name) if model else None
    return word if word in registry.piano_models() else None


def song_options(
    wanted: Purpose,
    model: Model | None,
    *,
    gm: bool,
    tune: float | str | None,
    tone: str | None,
    channel: int,
    smf0: bool = False,
) -> conversion.Options:
    piano, target = piano_of(model), wanted.target(model)
    hertz = None if tune is None else user_input.decimal(tune, "expected.tuning")
    options = conversion.Options(
        gm, smf0, piano, hertz, tone, user_input.number(channel, "expected.channel", 1, 16)
    )
    if wanted.as_is and (tone or tune):
        raise UsageError("as-is-takes-no-options")
    if piano:
        registry.piano_for(piano).check(options)
        return replace(options, piano=None) if wanted.as_is else options
    if tone or tune:
        for each in registry.pianos():
            each.check(options)
    return replace(options, target=target)
