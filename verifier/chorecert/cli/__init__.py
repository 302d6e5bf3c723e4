"""The command line."""

import gc

from chorecert.runtime import collect_rarely

__all__ = ["main"]


def main() -> None:
    collect_rarely()  # first, since imports are most of a small command's time
    from chorecert.cli.app import run

    try:
        run()
    finally:
        gc.freeze()  # Python would search everything for cycles on its way out.
