"""MIDI files whose channels are an Electone's, and such a song in General MIDI."""

from mdrdisk.basics import report
from mdrdisk.basics.errors import FormatError
from mdrdisk.formats import fields
from mdrdisk.formats.field_values import Value
from mdrdisk.formats.song_file import SongFile
from mdrdisk.instruments.electone import b00, b00_fields, drums, evt, markers
from mdrdisk.midi import gm, smf
from mdrdisk.midi.events import Event, Midi, is_meta, is_note_on, meta

_SECTIONS = {
    evt.UPPER: ("upper1", "upper2"),
    evt.LOWER: ("lower1", "lower2"),
    evt.PEDAL: ("pedal1", "pedal2"),
    evt.LEAD: ("lead",),
}
_USUAL = {evt.UPPER: "Drawbar Organ", evt.LOWER: "Strings 1", evt.PEDAL: "Acoustic Bass",
          evt.LEAD: "Flute"}  # fmt: skip
_BY_VOICE = {
    "Strings1": "Strings 1", "Violin1": "Violin", "Cont.Bass1": "Contrabass",
    "Horn1": "French Horn", "Trumpet1": "Trumpet", "Flute1": "Flute", "Oboe1": "Oboe",
    "Clarinet1": "Clarinet", "Saxophone1": "Alto Sax", "Organ1": "Drawbar Organ",
    "Org.Bass1": "Drawbar Organ", "Piano1": "Grand Piano", "Vibraphone": "Vibraphone",
    "Elec.Bass1": "Finger Bass",
}  # fmt: skip
# For a voice whose number is not known. The numbered buttons usually hold these in real files.
_BY_BUTTON = {
    "strings": "Strings 1", "trumpet": "Trumpet", "oboe": "Oboe", "flute": "Flute",
    "violin": "Violin", "tuba": "Tuba", "organ_bass": "Drawbar Organ",
    "electric_bass": "Finger Bass", "contrabass": "Contrabass", "b4": "Vibraphone",
    "b6": "Grand Piano", "b7": "Drawbar Organ", "b10": "Alto Sax", "b11": "Clarinet",
}  # fmt: skip
_PLAIN_MARKS = {evt.RHYTHM_START: "Rhythm start", evt.RHYTHM_STOP: "Rhythm stop",
                evt.OTHER_STOP: "Rhythm stop"}  # fmt: skip


def _voice(settings: Value, registration: Value, channel: int) -> str:
    section = max((registration[name] for name in _SECTIONS[channel]), key=lambda s: s["volume"])
    flutes = registration.get(f"{evt.PARTS[channel].lower()}_flutes")
    if flutes and flutes["on"] and flutes["volume"] > section["volume"]:
        return "Drawbar Organ"
    voice = b00_fields.sounding(section)
    for number, user_voice in enumerate(settings.get("user_voice", ()), 1):
        if voice == f"user {number}":
            voice = user_voice["voice"]
            break
    return _BY_VOICE.get(voice) or _BY_BUTTON.get(section["button"], _USUAL[channel])


def registration_programs(data: bytes | None) -> list[dict[int, int]]:
    """For each registration, a GM program for each keyboard. Empty if the B00 does not say."""
    try:
        record = b00_fields.record(b00.parse(data or b""))
    except FormatError:
        return []
    settings = fields.decode(record.layout, record.data)
    return [
        {channel: gm.NAMES.index(_voice(settings, registration, channel)) for channel in _SECTIONS}
        for registration in settings.get("registration", ())
    ]


def convert(song: Midi, settings: bytes | None) -> Midi:
    """Give each keyboard the nearest voice to its registration, and the percussion GM's drums."""
    events = song.events()
    registrations = registration_programs(settings)
    played = {message[0] & 15 for _, message in events if is_note_on(message)}
    kits = gm.drum_channels(events) & set(evt.BACKING)
    conductor: list[Event] = [(0, smf.GM_ON)]
    parts: dict[int, list[Event]] = {channel: [] for channel in sorted(played - {evt.CONTROL})}
    keyboards = [channel for channel in parts if channel in _SECTIONS]
    programs: dict[int, int] = {}
    lost = 0

    def select(tick: int, chosen: dict[int, int]) -> None:
        for channel in keyboards:
            if programs.get(channel) != chosen[channel]:
                programs[channel] = chosen[channel]
                parts[channel].append((tick, gm.program(channel, chosen[channel])))

    usual = {channel: gm.NAMES.index(name) for channel, name in _USUAL.items()}
    select(0, registrations[0] if registrations else usual)
    for tick, message in events:
        kind, channel = message[0] >> 4, message[0] & 15
        if kind == 0xF:
            if own := markers.unmark(message):
                if own in _PLAIN_MARKS:
                    conductor.append((tick, meta(smf.MARKER, _PLAIN_MARKS[own])))
            elif message[0] == 0xFF and message[1] != smf.TRACK_NAME:
                conductor.append((tick, message))
        elif channel == evt.CONTROL:
            if kind == 0xC and message[1] < len(registrations):
                select(tick, registrations[message[1]])
            elif kind == 0xB and message[1] == gm.EXPRESSION:
                for keyboard in keyboards:
                    parts[keyboard].append((tick, gm.on_channel(message, keyboard)))
        elif channel not in parts or (kind == 0xB and message[1] in (gm.BANK, gm.BANK_LOW)):
            continue
        elif channel == evt.PERCUSSION:
            if kind in (8, 9) and (key := drums.GM_BY_KEY.get(message[1])):
                parts[channel].append((tick, bytes((kind << 4 | gm.DRUM_CHANNEL, key, message[2]))))
            elif is_note_on(message):
                lost += 1
        elif kind != 0xC or not (channel in keyboards or channel in kits):
            spare = evt.PERCUSSION if channel == gm.DRUM_CHANNEL else channel
            moved = gm.on_channel(message, gm.DRUM_CHANNEL if channel in kits else spare)
            parts[channel].append((tick, moved))
    if keyboards and not registrations:
        report.note("stock-voices")
    if lost:
        report.note("left-out-percussion", notes=lost)
    names = [event for event in song.tracks[0] if is_meta(event[1], smf.TRACK_NAME)]
    named = ([(0, meta(smf.TRACK_NAME, evt.PARTS[n])), *part] for n, part in parts.items())
    return Midi(song.division, [[(0, m) for _, m in names[:1]] + conductor, *named])


_REAL_TIME = {evt.RHYTHM_START: b"\xfa", evt.RHYTHM_STOP: b"\xfc", evt.OTHER_STOP: b"\xfc"}


class ElectoneDialect:
    def __init__(self) -> None:
        self.part_names = {n: name for n, name in enumerate(evt.PARTS) if n not in evt.BACKING}
        self.unpitched = {evt.PERCUSSION}

    def recognises(self, song: Midi) -> bool:
        return markers.is_electone(song)

    def to_gm(self, song: Midi, file: SongFile) -> Midi:
        return convert(song, file.settings)

    def on_cable(self, message: bytes) -> bytes:
        return _REAL_TIME.get(markers.unmark(message), b"")
