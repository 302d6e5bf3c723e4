"""Tracks as bars, with each chore named in its piece or, where that is too narrow, under the bar."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from chorecert.formats.summary import counted
from chorecert.reports.markup import Html, joined, legible, name, percent, tag
from chorecert.reports.sentences import DIGITS
from chorecert.reports.tracks import Track
from chorecert.results.figures import Decimals

MIN_TRACKS = 4  # drawn of a bundle, however crowded the page
FEW_PIECES = 8  # Of more than these, the thin ones are drawn as one block, and the names stand in columns.
USUAL_WIDTH = 39  # A piece is thin if its size does not fit it on a bar of so many ems.
MAX_IN_COLUMNS = 150
BAR_WIDTHS = (10, 15, 20, 25, 32, 39, 45)  # in ems; style.css has a container query for each


@dataclass(frozen=True)
class Room:
    """How many tracks of a bundle are drawn, and how many of its chores are named."""

    tracks: int
    names: int


class Axis(NamedTuple):
    """The length that a bar spans unless it is a bin, and the lines across it."""

    length: Fraction
    share: Fraction | None = None
    limit: Fraction | None = None

    def lines(self) -> Iterator[Html]:
        for kind, value in ("mark", self.share), ("mark.limit", self.limit):
            if value is not None and value <= self.length:
                yield tag(f"span.{kind}", style=f"left:{percent(value, self.length)}")


def drawing(tracks: Sequence[Track], room: Room, axis: Axis) -> Html:
    """Tracks that there is no room to draw follow as text."""
    drawn, listed, left, style = [], [], room.names, _style(tracks[: room.tracks])
    for at, track in enumerate(tracks):
        if at < room.tracks:
            drawn.append(_track(track, left, axis, style))
        elif left and track.chores:
            listed.append(
                joined([tag("b", f"{track.label}: ") if track.label else "", chore_list(track.chores, left)])
            )
        elif track.chores:
            chores = counted(sum(len(each.chores) for each in tracks[at:]), "chore")
            listed.append(tag("em", f"{chores} more, not named here"))
            break
        left = max(left - len(track.chores), 0)
    return joined([*drawn, tag("p.listed", joined(listed, "; ")) if listed else ""])


def chore_list(chores: Sequence[str], most: int, sizes: Sequence[str] = (), in_columns: bool = False) -> Html:
    named = [*map(name, chores[:most])]
    if in_columns:
        named = [tag("span", each, " ", tag("i", size)) for each, size in zip(named, sizes, strict=False)]
    elif sizes:
        named = [joined([each, " ", tag("i", f"({size})")]) for each, size in zip(named, sizes, strict=False)]
    if len(chores) > most:
        named.append(tag("em", f"{len(chores) - most:,} not named here"))
    return joined(named, " " if in_columns else ", ")


def _style(tracks: Sequence[Track]) -> Decimals:
    """Exact if that is short. Otherwise the smaller half of the sizes must not lengthen all the others."""
    sizes = sorted(size for track in tracks for _, size in track.pieces)
    loads = [value for track in tracks for value in (track.load, track.capacity or track.carried)]
    style = Decimals.fitting([*sizes, *loads], digits=DIGITS)
    if style.places <= 3 and not any(map(style.rounds, sizes)):
        return style
    return Decimals(max(Decimals.fitting([*sizes[len(sizes) // 2 :], *loads]).places, 2), DIGITS)


def _track(track: Track, most: int, axis: Axis, style: Decimals) -> Html:
    whole, pieces = track.capacity or axis.length, track.pieces
    sizes = [style.number(size) for _, size in pieces[:most]]
    alone = len(sizes)
    if len(pieces) > FEW_PIECES:
        needs = (_width_for(shown, size, whole) for (_, size), shown in zip(pieces, sizes, strict=False))
        alone = next((at for at, width in enumerate(needs) if width is None or width > USUAL_WIDTH), alone)
    blocks, widths = [], []
    if track.carried:
        shown = style.number(track.carried)
        before: dict[str, list[str]] = {
            f"carried {shown}": ["carried ", tag("i", shown)],
            shown: [tag("i", shown)],
        }
        blocks.append(_block("span.piece.carried", before, track.carried, whole, "carried"))
    for (text, size), shown in zip(pieces[:alone], sizes, strict=False):
        labels: dict[str, list[str]] = {
            f"{legible(text)} {shown}": [name(text), " ", tag("i", shown)],
            shown: [tag("i", shown)],
        }
        widths.append(_width_for(f"{legible(text)} {shown}", size, whole))
        blocks.append(_block("span.piece", labels, size, whole, legible(text)))
    if alone < len(pieces) or not (pieces or track.carried):
        count = len(pieces or track.chores) - alone
        title = f"{count:,} smaller" if alone else counted(count, "group" if track.groups else "chore")
        rest = track.load - track.carried - sum(size for _, size in pieces[:alone])
        widths.append(None)
        blocks.append(_block("span.piece.rest", {title: [tag("i", title)]}, rest, whole, title))

    in_columns = track.sizes is not None and FEW_PIECES < len(pieces) <= min(MAX_IN_COLUMNS, most)
    names = chore_list(track.chores, most, () if track.sizes is None else sizes, in_columns)
    kind, css = (".columns", f"--column:{_column_width(track.chores)}em") if in_columns else ("", "")
    if track.groups:
        names = joined([names, tag("b", "; groups: "), chore_list([text for text, _ in pieces], most, sizes)])
    elif widths and None not in widths:
        kind += f".w{max(filter(None, widths))}"
    load = style.number(track.load) + (f" of {style.number(track.capacity)}" if track.capacity else "")
    lines = () if track.capacity else axis.lines()
    bar = tag("div.bar" + ".bin" * bool(track.capacity), *blocks, *lines, aria_hidden="true")
    return tag(
        "div.track",
        tag("span.label", track.label),
        tag("div.lane", bar, tag(f"p.names{kind}", names, style=css) if track.chores else ""),
        tag("span.load", load if track.chores or track.carried else "idle"),
    )


def _column_width(chores: Sequence[str]) -> int:
    """Room for a size and nearly every name, as those of tests have no space to break at."""
    widths = sorted(sum(map(_ems, legible(chore))) for chore in chores)
    return round(5 + widths[len(widths) * 9 // 10])


def _block(element: str, labels: dict[str, list[str]], size: Fraction, whole: Fraction, title: str) -> str:
    """It shows the first of its labels that fits."""
    widths = {text: _width_for(text, size, whole) for text in labels}
    fitting = [tag(f"span.w{widths[text]}", *label) for text, label in labels.items() if widths[text]]
    return tag(element, *fitting, style=f"width:{percent(size, whole)}", title=title) if size else ""


def _width_for(label: str, size: Fraction, whole: Fraction) -> int | None:
    """The narrowest bar on which a piece has room for the label."""
    ems = 0.8 + sum(map(_ems, label))
    return next((width for width in BAR_WIDTHS if size and float(size / whole) * width >= ems), None)


def _ems(character: str) -> float:
    """A generous guess, as the reader's font is unknown."""
    if not character.isascii() or character in "mwMW@%":
        return 1.1
    return 0.4 if character in "ijltfr.,:/- " else 0.8 if character.isupper() else 0.64
