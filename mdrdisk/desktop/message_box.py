"""Telling the user something when there is neither a page nor a console."""

import ctypes
import sys

from mdrdisk.basics import text
from mdrdisk.basics.errors import MdrError

_ERROR, _INFORMATION, _IN_FRONT = 0x10, 0x40, 0x10000
# By Windows' number for the language. The Japanese and German are model-translated.
_ENGLISH, _GERMAN, _JAPANESE = 0x09, 0x07, 0x11
_CANNOT_START = {
    _ENGLISH: "mdrdisk cannot start.",
    _GERMAN: "mdrdisk kann nicht starten.",
    _JAPANESE: "mdrdiskを起動できません。",
}
_NO_BROWSER = {
    _ENGLISH: "No browser could be opened. Type this address into yours:",
    _GERMAN: "Es ließ sich kein Browser öffnen. Geben Sie diese Adresse in Ihren Browser ein:",
    _JAPANESE: "ブラウザーを開けませんでした。次のアドレスをブラウザーに入力してください。",
}


def _show(headings: dict[int, str], details: str, look: int) -> None:
    if sys.platform == "win32":
        language = ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF
        words = f"{headings.get(language, headings[_ENGLISH])}\n\n{details}"
        ctypes.windll.user32.MessageBoxW(None, words, "mdrdisk", look | _IN_FRONT)
    else:
        print(headings[_ENGLISH], details, file=sys.stderr)


def cannot_start(error: MdrError) -> None:
    _show(_CANNOT_START, text.printable(str(error)), _ERROR)


def no_browser(address: str) -> None:
    _show(_NO_BROWSER, address, _INFORMATION)
