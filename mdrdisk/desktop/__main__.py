"""Whatever goes wrong is put in a message box, even a library that will not load."""

import sys

from mdrdisk.basics.errors import MdrError
from mdrdisk.desktop import EXPLAINED, message_box


def main(arguments: list[str]) -> int:
    try:
        from mdrdisk.desktop import start

        start.run(arguments)
    except MdrError as error:
        message_box.cannot_start(error)
    except Exception as error:
        message_box.cannot_start(MdrError("unexpected", "advice.reinstall", reason=repr(error)))
    else:
        return 0
    return EXPLAINED


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
