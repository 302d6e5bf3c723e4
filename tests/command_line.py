"""Runs chorecert as a user would."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

EXAMPLES = Path(__file__).parent.parent / "examples"
COMMAND = [sys.executable, "-m", "chorecert"]


def run(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, **options)


def run_on_terminal(*arguments, columns=100, command=COMMAND):
    """Return the exit code, and all that was written to a terminal of that width."""
    screen, terminal = os.openpty()
    environment = os.environ | {"COLUMNS": str(columns), "TERM": "xterm", "PYTHONUTF8": "1"}
    words = [*command, *map(str, arguments)]
    with subprocess.Popen(words, stdout=terminal, stderr=terminal, env=environment) as process:
        os.close(terminal)
        written = b""
        with suppress(OSError):  # Linux ends a terminal's output with an error.
            while chunk := os.read(screen, 4096):
                written += chunk
    os.close(screen)
    return process.returncode, written.decode()


def write(path, data):
    path.write_text(json.dumps(data), encoding="utf-8")
    return path
