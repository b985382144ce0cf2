from dataclasses import replace

from mdrdisk.contracts.model import Model, assumed, documented
from mdrdisk.instruments.electone import slots, song_nam

_HS = Model(
    name="HS",
    maker="Yamaha Electone",
    family=song_nam.KIND,
    kinds=documented((song_nam.KIND,)),
    files=documented(("evt", "r00")),
    sounds=documented(("keyboards",)),
    sizes=documented(("720k",)),
    most_songs=documented(slots.SLOTS),
    shuns_attributes=True,  # some MDR-2 and MDR-3 units give error CF04
    parts=("upper", "lower", "pedals", "drums"),
)
_EL_28 = replace(
    _HS,
    name="EL-28",
    files=documented(("evt", "b00")),
    interface=assumed("jppc-hdout"),
    shuns_attributes=False,
)
_EL_70 = replace(
    _EL_28,
    name="EL-70",
    sizes=documented(("720k", "1440k")),
    interface=documented("jppc-hdout"),  # by two owners' measurements, and not with FlashFloppy
    jumper=documented("S0"),
)
_EL_500 = replace(
    _EL_28,
    name="EL-500",
    files=documented(("evt", "b00", "smf0", "smf1")),
    sounds=documented(("keyboards", "XG")),
    sizes=assumed(("720k", "1440k")),
    interface=documented("ibmpc-hdout"),  # as FlashFloppy's author advises
    parts=(),
)

MODELS = (
    replace(_HS, aliases=("HS-4", "HS-5", "HS-6", "HS-7", "HS-8")),
    replace(_HS, name="HX", aliases=("HX-1", "HX-3", "HX-5")),
    _EL_28,
    _EL_28.presumably_like("EL-37"),
    replace(_EL_28, name="EL-40"),
    _EL_28.presumably_like("EL-50"),
    _EL_28.presumably_like("EL-57"),
    replace(_EL_28, name="EL-60"),
    _EL_70,
    _EL_28.presumably_like("EL-87"),
    replace(_EL_70, name="EL-90"),
    _EL_28.presumably_like("ELX-1"),
    replace(_EL_500, name="EL-400", interface=assumed("ibmpc-hdout")),
    _EL_500,
    replace(_EL_500, name="EL-700"),
    replace(_EL_500, name="EL-900"),
    replace(_EL_500, name="EL-900m"),
    replace(_EL_500, name="EL-900B"),
)
