"""`show` of an E-SEQ song: its music, and what its header adds."""

from mdrdisk.display.console import Details, View
from mdrdisk.formats import usual_views
from mdrdisk.formats.piece import Piece
from mdrdisk.instruments.disklavier import eseq
from mdrdisk.midi import title_lines


def view(piece: Piece, details: Details) -> View | None:
    if not piece.format.is_song:
        return None
    song, data = eseq.Eseq(piece.file.data), piece.file.data
    lines = () if song.variant is eseq.MDA else title_lines.lines(data[eseq.TITLE])
    header: dict[str, object] = {"variant": song.variant.name, "lines": lines}
    traits = [song.variant.name]
    if song.variant is eseq.FIL:
        arrangement = (*eseq.ARRANGEMENTS, None)[data[eseq.ARRANGEMENT] & 3]
        half_pedal, protected = bool(data[eseq.HALF_PEDAL]), data[eseq.PROTECTION] >= 0x80
        header |= {"arrangement": arrangement, "half_pedal": half_pedal, "protected": protected}
        shown_if = {arrangement: True, "half pedal": half_pedal, "write-protected": protected}
        traits += (trait for trait, applies in shown_if.items() if trait and applies)
    shown = usual_views.song_view(piece, details, kind=f"E-SEQ: {', '.join(traits)}")
    return shown._replace(json=shown.json | header)
