from dataclasses import replace

from mdrdisk.contracts.model import Model, documented

_FAMILY = b"\x41\x1a\x00\x02\x02"  # Roland's number, and then the ep series'
_EP_70 = Model(
    name="ep-70",
    maker="Roland",
    family="ep",
    kinds=documented(()),
    files=documented(()),
    sounds=documented(("piano",)),
    identity=_FAMILY + b"\0",
)

MODELS = (_EP_70, replace(_EP_70, name="ep-90", identity=_FAMILY + b"\1"))
