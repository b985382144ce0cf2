"""The CVP-201 and CVP-203, which use the PSR-8000's catalogues and show long names."""

from typing import TYPE_CHECKING

from mdrdisk.contracts.store import Store
from mdrdisk.instruments.psr8000.disk import Psr8000, names_a_cvp

if TYPE_CHECKING:
    from mdrdisk.model.row import Model


class Cvp(Psr8000):
    name = "CVP-201/203"
    shows_long_names = is_cvp = True

    @classmethod
    def claims(cls, store: Store) -> bool:
        return names_a_cvp(store)

    @classmethod
    def suits(cls, model: "Model") -> bool:
        return super().suits(model) or model.name.startswith("CVP-")
