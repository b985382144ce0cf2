"""What a song says of its channels in words: the names of its tracks, and its lyrics."""

import re
from collections import defaultdict

from mdrdisk.basics import text
from mdrdisk.midi import smf
from mdrdisk.midi.events import Event, Midi, distinct

_NAMES = (bytes((0xFF, smf.TRACK_NAME)), b"\xff\x04")  # the second names an instrument
_FEWEST_SYLLABLES = 8

# English, German, Romance languages, and Japanese as `text.fold` spells it.
_MEANINGS = {
    "melody": r"melod|merode|\bvocals?\b|\bvox\b|bokaru|gesang|sopran|\bcanto\b|^lead\b|^s$",
    "solo": r"\bsolo|\blead\b|\bvoice\b|\btheme\b",
    "backing": r"chord|akkord|accomp|begleit|backing|\bbkg|harmon(y|ie)|rh?ythm|\bpad\b|echo",
    "bass": r"bass(?!oon| ?drum)|\bbajo\b|\bbesu\b|\bpedals?\b|continuo|\bbc\b|^b$",
    "piano": r"piano|klavier|\bpno\b|\bpf\b",
    "drums": r"(?<!steel )(?<!steel)drum(?!mer )|percussion|schlagzeug|batterie|bateria|doramu",
    # A word that could as well be in a song's title has to be the whole name.
    "kick": r"^kick[ _\d]*$|(kick|bass?)[ _-]?drum|^bd[ _\d]*$|grosse caisse|^bombo",
    "snare": r"snare|^sd[ _\d]*$|rim ?shot|kleine trommel|caisse claire|sunea",
    "hi-hat": r"\bhi(gh)?[ _-]?hat|^(open |closed )?(hats?|[co]?hh)[ _\d]*$|haihatto",
    "cymbal": r"cymbal|^crash[ _\d]*$|^becken|shinbaru",
    "ride": r"^ride[ _\d]*$",
    "tom": r"^((hi|high|mid|low|floor) )?toms?[ _\d]*$|tom[ -]?tom",
    "clap": r"^(hand ?)?claps?[ _\d]*$",
    "tambourine": r"tambo?urin",
    "cowbell": r"cow ?bell",
    "conga": r"^(conga|bongo)s?[ _\d]*$",
    "shaker": r"shaker|maraca|cabasa",
    "effects": r"\bs?fx\d*\b|effe[ck]t|\bnoise",
    "instrument": (
        r"viol|cell[oi]|string|streich|guit|gitar|harp|organ|orgel|flute|flote|obo|clarin|klarin"
        r"|fagot|sax|horn|\bcorn[oi]|trump|tromp|tromb|posaun|tuba|brass|choir|\bchor\b|alto?\b|tenor"
    ),
    "left": r"\bleft\b|\bl\.? ?h\b|\blinks?e?\b|gauche",
    "right": r"\bright\b|\br\.? ?h\b|\brecht[se]\b|droite",
}


def meanings(song: Midi) -> dict[int, set[str]]:
    """By channel, what its track's name suggests. A song's only track is named for the song."""
    found: dict[int, set[str]] = defaultdict(set)
    for track in song.tracks if len(song.tracks) > 1 else ():
        messages = distinct(track)
        channels = {message[0] & 15 for message in messages if message[0] >> 4 == 9}
        if len(channels) != 1:
            continue
        for message in (each for each in messages if each.startswith(_NAMES)):
            name = text.fold(text.title_of(message[2:]))
            said = (word for word, pattern in _MEANINGS.items() if re.search(pattern, name))
            found[min(channels)].update(said)
    return found


def syllables(texts: list[Event]) -> list[int]:
    """When the words are sung. A karaoke file has them as plain text."""
    for kind in (smf.LYRIC, smf.TEXT):
        sung = (tick for tick, m in texts if m[1] == kind and m[2:].strip(b" \r\n/\\"))
        if len(ticks := sorted(set(sung))) >= _FEWEST_SYLLABLES:
            return ticks
    return []
