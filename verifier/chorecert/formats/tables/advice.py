"""Options as a message offers them, ready to be pasted into a shell."""

from shlex import quote
from typing import Any

from chorecert.formats.tables.grid import cell_text

LONGEST = 200


def quoted(text: str, otherwise: str) -> str:
    return quote(text) if text.isprintable() and len(text) < LONGEST else otherwise


def column_option(heading: Any, role: str) -> str:
    return f"--column {quoted(f'{cell_text(heading)}={role}', f'HEADING={role}')}"
