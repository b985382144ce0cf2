from mdrdisk.contracts.model import Model, assumed, documented
from mdrdisk.instruments.psr8000 import mng

MODELS = (
    Model(
        name="PSR-8000",
        maker="Yamaha PortaTone",
        family=mng.KIND,
        kinds=documented((mng.KIND,)),
        files=documented(("smf0", "smf1")),
        sounds=documented(("XG",)),
        sizes=documented(("1440k", "720k")),
        most_songs=documented(mng.BLOCKS),
        interface=assumed("ibmpc"),
        jumper=assumed("S1"),
    ),
)
