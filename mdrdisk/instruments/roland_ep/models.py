from dataclasses import replace

from mdrdisk.model.row import Model, documented

_EP_70 = Model(
    name="ep-70",
    maker="Roland",
    family="ep",
    kinds=documented(()),
    files=documented(()),
    sounds=documented(("piano",)),
)

MODELS = (_EP_70, replace(_EP_70, name="ep-90"))
