from dataclasses import replace

from mdrdisk.contracts.model import Model, documented
from mdrdisk.contracts.store import FOLDER
from mdrdisk.instruments.stagea import els_song

_ELS_01 = Model(
    name="ELS-01",
    maker="Yamaha Electone STAGEA",
    family=els_song.KIND,
    kinds=documented((els_song.KIND,)),
    files=documented(("smf0", "b00")),
    sounds=documented(("keyboards", "XG")),
    sizes=documented((FOLDER,)),
    most_songs=documented(999),
)

_NAMES = ("ELS-01", "ELS-01C", "ELS-01X", "ELS-02", "ELS-02C", "ELS-02X")

MODELS = tuple(replace(_ELS_01, name=name) for name in _NAMES)
