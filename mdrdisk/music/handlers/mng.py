from mdrdisk.formats import mng
from mdrdisk.formats.condition import Condition
from mdrdisk.music.handlers import Handler


class MngHandler(Handler):
    signature = "'SONG_N  MNG' or 'DISK    MNG'"
    no_notes = ("a catalogue lists songs and holds no notes", "")

    def condition(self, data: bytes) -> Condition:
        """Only for telling a catalogue's extent. The disk itself judges what it says."""
        size = len(mng.DISK_FILE) if data.startswith(b"DISK") else mng.SIZE
        sound = data[size - 2 : size] == b"\r\n"
        sound = sound and (size != mng.SIZE or not mng.parse(data[:size]).fault)
        return Condition(end=size, padded=size, proven=sound)


HANDLER = MngHandler()
