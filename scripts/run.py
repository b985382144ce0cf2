"""Install mdrdisk into .venv, then list a demo disk or run the tests. It needs only Python.

python scripts/run.py demo
python scripts/run.py test [PYTEST ARGUMENTS]
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROGRAMS = Path(".venv", "Scripts" if os.name == "nt" else "bin")


def python(*arguments: str) -> None:
    if code := subprocess.call([str(ROOT / PROGRAMS / "python"), *arguments], cwd=ROOT):
        sys.exit(code)


def main(job: str = "", *arguments: str) -> None:
    if job not in ("demo", "test"):
        sys.exit(__doc__)
    if not (ROOT / PROGRAMS).exists():
        venv.create(ROOT / ".venv", with_pip=True)
    install = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable")
    python(*install, ".[test]" if job == "test" else ".")
    if job == "test":
        python("-m", "pytest", *arguments)
    else:
        python("-m", "mdrdisk", "ls", "images/psr8000.img")
        activate = PROGRAMS / "activate" if os.name == "nt" else f"source {PROGRAMS}/activate"
        print(f"\nTo use the mdrdisk command in this terminal, run: {activate}")


if __name__ == "__main__":
    main(*sys.argv[1:])
