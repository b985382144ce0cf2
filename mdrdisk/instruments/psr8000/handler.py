from mdrdisk import text
from mdrdisk.condition import Condition
from mdrdisk.disks.handler import Handler
from mdrdisk.disks.listed import Listed
from mdrdisk.instruments.psr8000 import mng


class MngHandler(Handler):
    signature = "'SONG_N  MNG' or 'DISK    MNG'"
    no_notes = ("a catalogue lists songs and holds no notes", "")

    def condition(self, data: bytes, *, timed: bool = False) -> Condition:
        """Only for telling a catalogue's extent. The disk itself judges what it says."""
        size = len(mng.DISK_FILE) if data.startswith(b"DISK") else mng.SIZE
        sound = data[size - 2 : size] == b"\r\n"
        sound = sound and (size != mng.SIZE or not mng.parse(data[:size]).fault)
        return Condition(end=size, padded=size, proven=sound)

    def listed(self, data: bytes) -> list[Listed]:
        def name(raw: bytes) -> str:
            return f"{text.decode(raw[:8], 'cp437').rstrip()}.{text.decode(raw[8:]).rstrip()}"

        blocks = [block for block in mng.parse(data).blocks if block.used]
        return [Listed((name(block.name),), block.title, "psr8000", block.raw) for block in blocks]


HANDLER = MngHandler()
