from dataclasses import replace

from mdrdisk.contracts.model import Model, assumed, documented

_PSR = Model(
    name="PSR-730",
    maker="Yamaha PortaTone",
    family="midi",
    kinds=documented(("midi",)),
    files=documented(("smf0", "smf1")),
    sounds=documented(("XG",)),
    sizes=assumed(("1440k", "720k")),
    most_songs=assumed(60),
)
_CVP = replace(_PSR, name="CVP-201", maker="Yamaha Clavinova", most_tracks=documented(17))
_MDF = replace(_PSR, name="MDF2", maker="Yamaha", sounds=documented(("connected",)))
_TYPE_0, _SMALL = documented(("smf0",)), documented(("720k",))

MODELS = (
    _PSR.presumably_like("PSR-550"),
    replace(_PSR, name="PSR-620", files=_TYPE_0, sizes=_SMALL, sounds=assumed(("GM",))),
    _PSR,
    replace(_PSR, name="PSR-740"),
    _PSR.presumably_like("PSR-1000"),
    replace(_PSR, name="PSR-2000"),
    _PSR.presumably_like("PSR-2100"),
    replace(_PSR, name="PSR-9000"),
    replace(_PSR.presumably_like("Tyros"), aliases=("Tyros 1",)),
    _CVP,
    replace(_CVP, name="CVP-203"),
    replace(_MDF, files=_TYPE_0, sizes=_SMALL, most_songs=documented(99)),
    replace(_MDF, name="MDF3", sizes=documented(("1440k", "720k")), most_songs=assumed(99)),
)
