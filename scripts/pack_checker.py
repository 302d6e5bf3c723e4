"""Packs the trusted code into one file, which checks a certificate with Python 3.11 or later alone.

python scripts/pack_checker.py chorecert-check.pyz
python chorecert-check.pyz proof.json
"""

import sys
from pathlib import Path
from zipfile import ZipFile, ZipInfo

ROOT = Path(__file__).resolve().parent.parent
CHECKER = ROOT / "certificates" / "chorecert_certificates"
PACKAGES = CHECKER, ROOT / "encodings" / "chorecert_encodings"


def pack(target: Path) -> None:
    """It holds the sources as they are, and no dates, so that anyone can make the same bytes again."""
    files = {"__main__.py": CHECKER / "__main__.py", "LICENSE": ROOT / "LICENSE"}
    for package in PACKAGES:
        trusted = (path for path in package.rglob("*.py") if path.parent.name != "untrusted")
        files |= {path.relative_to(package.parent).as_posix(): path for path in trusted}
    with target.open("wb") as stream:
        stream.write(b"#!/usr/bin/env python3\n")
        with ZipFile(stream, "w") as archive:
            for name, path in sorted(files.items()):
                archive.writestr(ZipInfo(name), path.read_bytes())
    target.chmod(0o755)


if __name__ == "__main__":
    if len(sys.argv) != 2 or not sys.argv[1].endswith(".pyz"):
        sys.exit("usage: python scripts/pack_checker.py FILE.pyz")
    pack(Path(sys.argv[1]))
