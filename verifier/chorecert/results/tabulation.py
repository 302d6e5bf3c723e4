"""A result as rows of plain text, for the terminal and for notebooks."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import singledispatch
from html import escape
from io import StringIO

MAX_AGENTS_SHOWN = 120
NARROWEST_COLUMN = 12
COLUMN_GAP = 3  # what Rich puts between two columns
PROSE = 'style="text-align: left; vertical-align: top; white-space: pre-wrap"'
FIGURE = 'style="text-align: right; vertical-align: top; white-space: nowrap"'
STOPS = {
    "time-limit": "Stopped at the time limit.",
    "interrupt": "Interrupted.",
    "size-limit": "Stopped: going on needs more memory, or a larger proof than the checker takes.",
}


@dataclass(frozen=True)
class Table:
    """A cell may hold several lines. The notes follow the table."""

    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()
    figures: Collection[int] = ()  # the columns that hold numbers

    def text(self, width: int | None = None) -> str:
        """Without a width, nothing is wrapped."""
        if not self.rows:
            return "\n".join(self.notes)
        return "\n".join([*self._draw(width), "", *self.notes])

    def _draw(self, width: int | None) -> list[str]:
        """Have Rich draw the rows. Figures are never wrapped, and rows that cannot fit run over the width."""
        from rich import box, cells, console, table, text  # A run with --json does without Rich.

        drawn = table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        least_width = COLUMN_GAP * (len(self.header) - 1)
        for at, column in enumerate(zip(self.header, *self.rows, strict=True)):
            is_figure = at in self.figures
            justify: console.JustifyMethod = "right" if is_figure else "default"
            drawn.add_column(text.Text(column[0]), justify=justify, no_wrap=is_figure, overflow="fold")
            widest = max(map(cells.cell_len, "\n".join(column).split("\n")))
            least_width += widest if is_figure or width is None else min(widest, NARROWEST_COLUMN)
        for row in self.rows:
            drawn.add_row(*map(text.Text, row))  # Rich would read markup in a plain string.
        page = console.Console(
            file=StringIO(), width=max(width or 0, least_width), force_terminal=False, legacy_windows=False
        )
        written = "".join(segment.text for segment in page.render(drawn))
        return [line.rstrip(" ") for line in written.splitlines()]

    def html(self) -> str:
        # tex2jax_ignore and mathjax_ignore keep a name with dollar signs from being typeset.
        parts = ['<div class="tex2jax_ignore mathjax_ignore">']
        if self.rows:
            parts += ["<table><thead>", self._row("th", self.header), "</thead>"]
            parts += ["<tbody>", *(self._row("td", row) for row in self.rows), "</tbody></table>"]
        parts += [f"<p {PROSE}>{escape(note)}</p>" for note in self.notes]
        return "\n".join([*parts, "</div>"])

    def _row(self, tag: str, cells: Sequence[str]) -> str:
        styled = ((FIGURE if at in self.figures else PROSE, escape(cell)) for at, cell in enumerate(cells))
        return "<tr>" + "".join(f"<{tag} {style}>{text}</{tag}>" for style, text in styled) + "</tr>"


@singledispatch
def tabulate(result: object) -> Table | None:
    """Return the table that a result prints as. Each class of result registers its own."""
    return None


def printable(text: str) -> str:
    """Spell out control characters, so that the text cannot steer a terminal."""
    return "".join(c if c.isprintable() or c in "\u200c\u200d\xa0\u3000" else repr(c)[1:-1] for c in text)


def listed(names: Sequence[str], most: int | None = None, quote: Callable[[str], str] = printable) -> str:
    """Like "a, b and 3 more"."""
    more = f" and {len(names) - most:,} more" if most is not None and len(names) > most else ""
    return ", ".join(map(quote, names[:most])) + more
