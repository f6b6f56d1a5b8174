"""The command `lode`, as pip installs it."""

import os
import signal
import sys
from pathlib import Path


def main() -> None:
    program = Path(__file__).with_name("lode")
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, which would be inherited.
    # Debian's package has the program elsewhere.
    os.execv(program if program.exists() else "/usr/bin/lode", ["lode", *sys.argv[1:]])


if __name__ == "__main__":
    main()
