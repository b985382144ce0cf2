"""Whether a title or a name has the words that somebody searches for."""

import re
import string

from mdrdisk.basics import text

_ANY_PUNCTUATION = f"[{re.escape(string.punctuation)}]*"
_NUMBER = re.compile("[0-9]+")


class Search:
    """The words may come in any order. Case, accents, punctuation and underscores do not matter.

    Letters may be any part of a word. A number is found only whole, so that 'op 9' leaves out
    Op. 29, unless the text has the very phrase that was typed.
    """

    def __init__(self, typed: str) -> None:
        self._phrase = text.fold(typed)
        words = re.findall(r"[^\W\d_]+", self._phrase.replace("'", ""))
        self._words = [re.compile(_ANY_PUNCTUATION.join(word)) for word in words]
        self._numbers = {digits.lstrip("0") for digits in _NUMBER.findall(self._phrase)}

    def finds(self, words: str) -> bool:
        folded = text.fold(words)
        if self._phrase in folded:
            return True
        for number in self._numbers:  # a quick look, which serves for most texts
            if number not in folded:
                return False
        for word in self._words:
            if not word.search(folded):
                return False
        numbers = {digits.lstrip("0") for digits in _NUMBER.findall(folded)}
        return bool(self._words or self._numbers) and self._numbers <= numbers

    def finds_among(self, *texts: str) -> bool:
        """One of the texts must have all the words. The phrase may run on over a slash."""
        return any(map(self.finds, texts)) or self._phrase in text.fold("/".join(texts))

    def starts_with(self, start: str) -> bool:
        """Whether the search could be the whole of a text that was cut to this."""
        typed, cut = (re.sub(r"\W|_", "", each) for each in (self._phrase, text.fold(start)))
        return bool(cut) and typed.startswith(cut)
