"""Draw the README's picture from the real output of `ls`: python -m scripts.make_picture"""

import html
import os
import subprocess
import sys
from pathlib import Path

from rich.console import Console
from rich.terminal_theme import MONOKAI
from rich.text import Text

IMAGE = "images/psr8000.img"
CELL, LINE, MARGIN, COLUMNS = 9, 21, 16, 64


def picture() -> str:
    """An SVG that loads no font, so every word is placed at its own column."""
    environment = {**os.environ, "FORCE_COLOR": "1", "TERM": "xterm", "PYTHONIOENCODING": "utf-8"}
    command = [sys.executable, "-m", "mdrdisk", "ls", IMAGE]
    output = subprocess.run(command, env=environment, capture_output=True, check=True).stdout
    lines = Text.from_ansi(f"$ mdrdisk ls {IMAGE}\n{output.decode().rstrip()}").split()
    width, height = COLUMNS * CELL + 2 * MARGIN, len(lines) * LINE + 2 * MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        ' font-family="Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="15">',
        f'<rect width="{width}" height="{height}" rx="8" fill="#1e1e1e"/>',
    ]
    for row, line in enumerate(lines, 1):
        column = 0
        for words, style, _ in line.render(Console()):
            if words.strip():
                x = MARGIN + CELL * (column + len(words) - len(words.lstrip()))
                colour = style.color.get_truecolor(MONOKAI).hex if style and style.color else "#ddd"
                weight = "bold" if style and style.bold else "normal"
                parts.append(
                    f'<text x="{x}" y="{MARGIN + row * LINE - 6}" fill="{colour}"'
                    f' font-weight="{weight}" textLength="{CELL * len(words.strip())}"'
                    f' xml:space="preserve">{html.escape(words.strip())}</text>'
                )
            column += len(words)
    return "\n".join((*parts, "</svg>\n"))


if __name__ == "__main__":
    Path("docs/ls.svg").write_text(picture(), encoding="utf-8", newline="\n")
