"""What is to be adjusted, as the owner asked for it."""

from dataclasses import dataclass

from mdrdisk.basics.messages import Message


@dataclass(frozen=True)
class Adjustments:
    """It is false if nothing is to change. Each field has the name of its option."""

    transpose: int = 0  # semitones
    tempo: float = 1.0
    loudness: float = 1.0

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
        return words


_NONE = Adjustments()
