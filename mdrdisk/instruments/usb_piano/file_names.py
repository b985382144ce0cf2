"""Names such as `01 - Moon River.mid`, which is how these pianos' owners keep an album in order."""

import re

from mdrdisk.basics import text

NUMBERED = r"(?!0+ )([0-9]{2,3}) - (.+)\.MID$"
TITLE_LENGTH = 64  # assumed; a whole path may have only 260 letters on Windows
EXTENSION = ".mid"


def parts_of(name: str) -> tuple[str, str] | None:
    """Return a numbered name's digits and its title."""
    found = re.match(NUMBERED, name, re.IGNORECASE)
    return (found[1], found[2]) if found else None


def spelled(title: str) -> str:
    """Return a title as a file's name can hold it. With a number before it, no name is reserved."""
    words = " ".join(text.printable(title).split())[:TITLE_LENGTH]
    words = re.sub(r'[<>:"/\\|?*]', "_", words).encode()[:200].decode(errors="ignore")
    return words.strip()


def name_for(number: int, width: int, words: str) -> str:
    return f"{number:0{width}} - {words}{EXTENSION}"


def agree(words: str, title: str) -> bool:
    """Whether a name's words are a title's, though either may be cut or spelled more plainly."""
    one, other = (re.sub("[^a-z0-9]", "", text.to_ascii(each).lower()) for each in (words, title))
    return one == other or (
        bool(one and other) and (one.startswith(other) or other.startswith(one))
    )
