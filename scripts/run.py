"""Install mdrdisk into .venv, then open the page, list a demo disk or run the tests.

python scripts/run.py page [SERVE OPTIONS]
python scripts/run.py demo
python scripts/run.py test [--all] [PYTEST ARGUMENTS]
"""

# An old Python must be able to read this file, so that its user is told which one is needed.

import os
import shutil
import subprocess
import sys
import venv
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROGRAMS = Path(".venv", "Scripts" if os.name == "nt" else "bin")
COPIES = "Demo disks"
OLDEST_PYTHON = (3, 11)


def python(*arguments: str) -> int:
    return subprocess.call([str(ROOT / PROGRAMS / "python"), *arguments], cwd=ROOT)


def environment_works() -> bool:
    """It may have been made by an older Python, or by one that has since been removed."""
    probe = f"import sys, pip; sys.exit(sys.version_info < {OLDEST_PYTHON})"
    command = [str(ROOT / PROGRAMS / "python"), "-c", probe]
    with suppress(OSError):
        return subprocess.call(command, stderr=subprocess.DEVNULL) == 0
    return False


def make_environment() -> None:
    """Apple's and uv's Pythons cannot run as copies, so they are linked, as `-m venv` does."""
    home = ROOT / ".venv"
    if os.path.lexists(home):
        print("The folder .venv does not work, so it is made again.", file=sys.stderr)
    if home.is_symlink() or home.is_file():
        home.unlink()
    venv.create(home, clear=True, symlinks=os.name != "nt", with_pip=True)


def install(package: str) -> int:
    return python(
        "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", package
    )


def page(*options: str) -> int:
    """The copies are kept, since a musician may have put songs on them."""
    print("Setting up. The first time, this takes a minute or two.", file=sys.stderr)
    if install(".[sound]") and install("."):  # where sound has no wheel, all else still works
        return 1
    if not (ROOT / COPIES).exists():
        shutil.copytree(ROOT / "images", ROOT / COPIES)
    with suppress(KeyboardInterrupt):
        return python("-m", "mdrdisk", "serve", COPIES, *options)
    return 0


def demo() -> int:
    code = install(".") or python("-m", "mdrdisk", "ls", "images/psr8000.img")
    if code:
        return code
    activate = PROGRAMS / "activate" if os.name == "nt" else f"source {PROGRAMS}/activate"
    print(f"\nTo use the mdrdisk command in this terminal, run: {activate}")
    return 0


def test(*arguments: str) -> int:
    """The tests run on every core. Without --all, the long ones are left out."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each process would compile all of mdrdisk
    others = [word for word in arguments if word != "--all"]
    quick = [] if "--all" in arguments else ["--quick"]
    return install(".[test]") or python("-m", "pytest", "-n", "logical", *quick, *others)


def main(name: str = "", *arguments: str) -> None:
    if sys.version_info < OLDEST_PYTHON:
        needed, found = (".".join(map(str, each[:2])) for each in (OLDEST_PYTHON, sys.version_info))
        sys.exit(
            f"mdrdisk needs Python {needed} or later, and this is Python {found}.\n"
            "Install a newer one from https://www.python.org, and run this again with it."
        )
    job = {"page": page, "demo": demo, "test": test}.get(name)
    if job is None:
        sys.exit(__doc__)
    if not environment_works():
        make_environment()
    sys.exit(job(*arguments))


if __name__ == "__main__":
    main(*sys.argv[1:])
