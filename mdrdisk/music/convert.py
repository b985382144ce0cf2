"""Any song to any format, by way of MIDI."""

from dataclasses import dataclass

from mdrdisk.errors import about
from mdrdisk.formats.midi import Midi
from mdrdisk.music import electone_marks, table
from mdrdisk.music.item import Item


@dataclass(frozen=True)
class Options:
    gm: bool = False
    smf0: bool = False
    piano: str | None = None
    tune: float | None = None
    tone: str | None = None
    channel: int = 1


def arranged(item: Item, options: Options) -> Midi:
    with about(item.label):
        song = table.identify(item).handler.to_midi(item)
        if (options.gm or options.piano) and electone_marks.is_electone(song):
            from mdrdisk.music import electone_gm

            song = electone_gm.convert(song, item.settings)
        elif options.gm and options.piano:
            from mdrdisk.music import ep_recording

            song = ep_recording.to_gm(song)
        if options.piano and not options.gm:
            from mdrdisk.music import ep_arrange

            song = ep_arrange.arrange(song, options.channel - 1, options.tone, options.tune)
        return song.merged() if options.smf0 else song


def convert(item: Item, extension: str, options: Options) -> bytes:
    source, target = table.identify(item), table.target(extension)
    with about(item.label):
        if source is target and options == Options():
            return source.handler.recode(item, extension)
        song = arranged(item, options)
        return target.handler.from_midi(song, item.title or song.title or item.stem, extension)
