"""Build the installer and the portable zip for Windows, the wheel, and their checksums."""

import argparse
import hashlib
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from mdrdisk import __version__
from scripts.release import ROOT, BuildError

try:
    from scripts.release import bundle, nsis, runtime
except ModuleNotFoundError as error:
    sys.exit(f'error: {error.name} is missing. Run: python -m pip install ".[release]"')

_MOST_BYTES = 45_000_000


def _embeddable_zip(source: str, sha256: str | None) -> bytes:
    data = runtime.fetch(source)
    digest = hashlib.sha256(data).hexdigest()
    print(f"Python comes from {source}\nIts SHA-256 is {digest}", flush=True)
    if sha256 is not None and sha256.strip().lower() != digest:
        raise BuildError("That is not the SHA-256 that --sha256 gave.")
    return data


def _for_windows(source: str, sha256: str | None, scratch: Path) -> list[Path]:
    nsis.require_compiler()
    folder, setup = scratch / "mdrdisk", scratch / f"mdrdisk-{__version__}-setup.exe"
    bundle.assemble(_embeddable_zip(source, sha256), folder)
    nsis.make_installer(folder, __version__, setup)
    if (size := setup.stat().st_size) >= _MOST_BYTES:
        raise BuildError(f"The installer has {size:,} bytes. The limit is {_MOST_BYTES:,}.")
    portable = shutil.make_archive(f"{scratch}/mdrdisk-{__version__}-windows", "zip", folder)
    return [setup, Path(portable)]


def _wheel(scratch: Path) -> Path:
    pip = (sys.executable, "-m", "pip", "wheel", "--quiet", "--disable-pip-version-check")
    if subprocess.call([*pip, "--no-deps", "--wheel-dir", scratch, ROOT]):
        raise BuildError("The wheel could not be built.")
    return scratch / f"mdrdisk-{__version__}-py3-none-any.whl"


def _checksums(files: list[Path], scratch: Path) -> Path:
    """In the form that `sha256sum --check` reads."""
    lines = (f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in files)
    (scratch / "SHA256SUMS").write_bytes("".join(lines).encode())
    return scratch / "SHA256SUMS"


def build(what: str, source: str, sha256: str | None, out: Path) -> None:
    """Nothing in `out` is replaced until every file is whole."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        files = [] if what == "wheel" else _for_windows(source, sha256, scratch)
        if what != "windows":
            files.append(_wheel(scratch))
            files.append(_checksums(files, scratch))
        out.mkdir(parents=True, exist_ok=True)
        for file in files:
            made = Path(shutil.move(file, out / file.name))
            print(f"Wrote {made} ({made.stat().st_size / 1e6:.1f} MB)")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m scripts.release", description=__doc__)
    parser.add_argument("what", choices=["windows", "wheel", "all"])
    parser.add_argument("--tag", help="refuse unless this is 'v' and the version")
    parser.add_argument(
        "--runtime",
        metavar="ZIP",
        default=runtime.PYTHON_ORG,
        help="Python's embeddable zip, as a file or an address; usually python.org's",
    )
    parser.add_argument("--sha256", metavar="DIGEST", help="refuse a zip with any other SHA-256")
    parser.add_argument(
        "--out", metavar="FOLDER", type=Path, default=ROOT / "dist", help="in place of dist"
    )
    given = parser.parse_args(arguments)
    try:
        if given.tag not in (None, f"v{__version__}"):
            raise BuildError(f"The tag is {given.tag}, but the version is {__version__}.")
        build(given.what, given.runtime, given.sha256, given.out)
    except (BuildError, OSError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
