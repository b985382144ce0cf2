"""An ep piano at the other end of a cable, from Roland's MIDI implementation."""

from mdrdisk.instruments.roland_ep.ep import EpSimulation


class CabledPiano(EpSimulation):
    def __init__(self, model="ep90", **settings):
        super().__init__(**settings)
        self._member = ("ep70", "ep90").index(model)

    def receive(self, message):
        """Returns its reply, if any."""
        asks_who = message[:2] + message[3:] == bytes.fromhex("f07e0601f7")
        if asks_who and message[2] in (self.channel, 127):
            return bytes.fromhex(f"f07e{self.channel:02x}0602411a000202{self._member:02x}010000f7")
        return super().receive(message)
