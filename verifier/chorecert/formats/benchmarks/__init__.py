"""The benchmark formats of bin packing and scheduling. The shape of the first lines tells them apart."""

from itertools import islice

from chorecert.formats.benchmarks import bins, makespans
from chorecert.formats.benchmarks.scanning import Line, is_count, scan
from chorecert.formats.draft import Draft
from chorecert.formats.notation import is_number
from chorecert.formats.options import Options
from chorecert.formats.tables.guesser.words import description, knowing

FOR_TABLES = ("cost", "count", "sheet", "transpose")


def read_benchmark(text: str, options: Options) -> Draft | None:
    """None if the text is in none of these formats."""
    head = list(islice(scan(text[:100_000]), 4))
    if head and [word.text.lower() for word in head[0][:2]] == ["p", "p_cmax"]:
        options.refuse("a p_cmax file", "select", *FOR_TABLES)
        return makespans.read_p_cmax(list(scan(text)), options)
    widths = [len(line) if all(is_number(word.text) for word in line) else 0 for line in head]
    with knowing(()):  # A title is no person.
        titled = widths[:1] == [0] and not description(" ".join(word.text for word in head[0]), surely=True)
    first = head[titled:]
    two_counts = first and len(first[0]) == 2 and all(map(is_count, first[0])) and {*map(len, first)} != {2}
    if two_counts and (draft := makespans.read_identical(list(scan(text))[titled:], options)):
        return draft
    if makespans.opens_unrelated(first):
        if draft := makespans.read_unrelated(list(scan(text))[titled:], options):
            options.refuse("a file of unrelated machines", "select", *FOR_TABLES)
        return draft
    if widths[:2] in ([1], [1, 1]) and _is_lone_number(head[0]):
        options.refuse("a file with one benchmark instance", "select", *FOR_TABLES)
        return _two_numbers_and_sizes(list(scan(text)), options)
    or_library = widths[:3] in ([1, 0, 2], [1, 0, 3]) and _is_lone_number(head[0]) and bins.is_title(head[1])
    if or_library or (titled and widths[1:3] == [1, 1] and _is_lone_number(head[1])):
        options.refuse("a file of benchmark instances", *FOR_TABLES)
        return _two_numbers_and_sizes(bins.selected(list(scan(text)), options.select), options)
    return None


def _is_lone_number(line: Line) -> bool:
    return len(line) == 1 and "," not in line[0].text


def _two_numbers_and_sizes(lines: list[Line], options: Options) -> Draft:
    lone = all(len(line) == 1 for line in lines[:2])
    return (lone and makespans.read_identical(lines, options)) or bins.read_bins(lines, options)
