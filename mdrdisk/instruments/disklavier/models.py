"""The Disklaviers, and other makers' player pianos, which need the same arranging."""

from dataclasses import replace

from mdrdisk.contracts.model import Model, assumed, documented
from mdrdisk.contracts.store import FOLDER
from mdrdisk.instruments.disklavier.pianodir import KIND

_MARK_I = Model(
    name="Mark I",
    maker="Yamaha Disklavier",
    family=KIND,
    kinds=documented((KIND,)),
    files=documented(("eseq",)),
    sounds=documented(("piano",)),
    sizes=documented(("720k",)),
    most_songs=documented(60),
    interface=assumed("shugart"),
    jumper=assumed("S0"),  # as on the MX100A's own drive
    key_channels=documented(2),
    pedal=documented("on/off"),
    parts=("keys", "left", "right"),
)
_MX100B = replace(_MARK_I, name="MX100B", interface=documented("shugart"))
_MARK_II = replace(
    _MARK_I,
    name="Mark II",
    kinds=documented((KIND, "midi")),
    files=documented(("eseq", "smf0")),  # MIDI needs later firmware
    reads_midi_alone=True,
    sounds=assumed(("piano",)),
    interface=None,
    jumper=None,
    pedal=assumed("on/off"),
)
_MARK_III = replace(
    _MARK_II,
    name="Mark III",
    kinds=documented(("midi", KIND)),
    files=documented(("smf0", "smf1", "eseq")),
    sounds=documented(("piano", "XG")),
    sizes=documented(("1440k", "720k")),
    most_songs=documented(99),
    pedal=None,
    reads_midi_alone=False,
)
_PIANODISC = replace(
    _MARK_III,
    name="PDS-128 Plus",
    maker="PianoDisc",
    family="player piano",
    kinds=documented(("midi",)),
    files=documented(("smf0",)),
    sounds=assumed(("piano",)),
    sizes=documented(("720k", "1440k")),
    most_songs=assumed(60),
    key_channels=assumed(1),
)
_MARK_IV = replace(
    _MARK_III,
    name="Mark IV",
    family="usbpiano",
    kinds=documented(("usbpiano",)),
    sizes=documented((FOLDER,)),
    most_songs=None,
)
_ENSPIRE = replace(_MARK_IV, name="ENSPIRE", files=documented(("smf0", "smf1")))

MODELS = (
    _MARK_I,
    replace(_MARK_I, name="MX100A"),
    _MX100B,
    replace(_MX100B, name="MX80"),
    replace(_MX100B, name="MX88"),
    replace(_MARK_I, name="Wagon", aliases=("Wagon Grand",)),
    replace(_MARK_I, name="DKC-5R"),
    _MARK_II,
    replace(_MARK_II, name="MX100II"),
    replace(_MARK_II, name="MPX100II"),
    replace(_MARK_III, name="Mark IIXG"),
    replace(_MARK_III, name="MX100IIXG"),
    replace(_MARK_III, name="MPX100IIXG"),
    replace(_MARK_III, name="DKC-500R"),
    _MARK_III.presumably_like("DKC-100XG"),
    _MARK_III,
    replace(_MARK_III, name="DSR1"),
    _MARK_IV,
    replace(_MARK_IV, name="E3"),
    replace(_MARK_IV, name="DKC-800"),
    replace(_MARK_IV, name="DKC-850"),
    replace(_ENSPIRE, aliases=("ENSPIRE CL", "ENSPIRE ST", "ENSPIRE PRO")),
    replace(_ENSPIRE, name="DKC-900"),
    _PIANODISC,
    replace(_PIANODISC, name="PDS-228CFX"),
    replace(
        _PIANODISC,
        name="Chili",
        maker="QRS Pianomation",
        files=documented(("smf0", "smf1")),
        sizes=documented(("1440k",)),
    ),
)
