"""Song files that come back from damaged disks: python -m benchmarks.rescue

It prints the table in docs/rescue.md. A file counts if some output starts with all its bytes.
"""

import os
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

from benchmarks.measuring import MDRDISK
from tests.support import damage, tools


def main() -> None:
    print("| Damage | Intact | `recover` | `check --repair` | `fsck.fat -a` | mtools alone |")
    print("|---|--:|--:|--:|--:|--:|")
    for name in damage.DAMAGES:
        totals: Counter[str] = Counter()
        for kind, size in damage.DISKS:
            data, intact, _ = damage.spoil(kind, size, name)
            totals["intact"] += len(intact)
            for way, found in _outputs(data).items():
                totals[way] += sum(any(f.startswith(d) for f in found) for d in intact.values())
        print(f"| {name} | {' | '.join(map(str, totals.values()))} |")


def _outputs(data: bytes) -> dict[str, list[bytes]]:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["MDRDISK_STATE"] = folder
        image, out = Path(folder, "disk.img"), Path(folder, "out")
        image.write_bytes(data)
        subprocess.run([MDRDISK, "recover", image, "-o", out], capture_output=True, check=True)
        found = {"recover": [path.read_bytes() for path in out.iterdir()]}
        for way in ((MDRDISK, "check", "--repair"), ("fsck.fat", "-a"), ("true",)):
            image.write_bytes(data)
            tools.run(*way, image, check=False)
            found[way[0]] = list(tools.files(image, check=False).values())
        return found


if __name__ == "__main__":
    main()
