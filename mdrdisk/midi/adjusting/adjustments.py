"""What is to be adjusted, as the owner asked for it."""

from dataclasses import dataclass

from mdrdisk.basics.messages import Message

_LINES = {"melody": "part.melody", "bass": "part.bass"}
PARTS = ("upper", "lower", "pedals", "drums", "keys", "left", "right", *_LINES)


def name_of_part(part: str) -> Message:
    if part.isdigit():
        return Message("part.channel", channel=int(part))
    return Message(_LINES.get(part, f"place.{part}"))


@dataclass(frozen=True)
class Adjustments:
    """It is false if nothing is to change. Each field has the name of its option."""

    transpose: int = 0  # semitones
    tempo: float = 1.0
    loudness: float = 1.0
    mute: tuple[str, ...] = ()  # some of `PARTS`, and the numbers of channels from 1
    trim: bool = False

    def __bool__(self) -> bool:
        return self != _NONE

    @property
    def in_words(self) -> list[Message]:
        words = []
        if self.transpose:
            code = "adjusted.up" if self.transpose > 0 else "adjusted.down"
            words.append(Message(code, semitones=abs(self.transpose)))
        if self.tempo != 1:
            words.append(Message("adjusted.tempo", percent=100 * self.tempo))
        if self.loudness != 1:
            words.append(Message("adjusted.loudness", percent=100 * self.loudness))
        if self.mute:
            words.append(Message("adjusted.mute", parts=map(name_of_part, self.mute)))
        if self.trim:
            words.append(Message("adjusted.trim"))
        return words


_NONE = Adjustments()
