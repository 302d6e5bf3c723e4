"""What a header or a label means."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches
from functools import lru_cache
from typing import Literal

from chorecert.formats.names import folded
from chorecert.formats.tables.guesser import vocabulary as known

ROLES = {
    "agent": "agent, agents, name, names, person, people, who, worker, member, player, team",
    "item": "item, items, chore, chores, job, jobs, task, tasks",
    "cost": "cost, costs, size, sizes",
    "amount": "value, valuation, utility, time, duration, minutes, hours, weight, effort",
    "capacity": "capacity, capacities",
    "speeds": "speeds, speed",
    "kind": "kind",
    "entitlement": "entitlement, entitlements, fte, ftes, availability, full time equivalent, pensum, etp",
    "owner": "assigned to, assigned, assignee, assign to, owner, owners, owned by, responsible, fixed to, "
    "given to, allocated to, reserved for, preassigned, pre assigned, done by, who does it, in charge, "
    "responsible person, person responsible, zuständig, verantwortlich, responsable",
    "cannot": "cannot, cannot do, can't, can't do, can’t, can’t do, barred, excluded, except, not for",
    "note": "note, notes, comment, comments, remark, remarks, description",
}
ROLE_OF = {word: role for role, words in ROLES.items() for word in words.split(", ")}
TOTAL = re.compile(
    r"(grand |sub-?|row |column )?totals?\b.*|(\w+ totals?|sum|average|avg|mean|median|diff|difference|all"
    r"|overall|combined|summe|gesamt|totale|totaal|suma|итого|всего|合计|总计|合計|합계)\W*(\(.*)?",
    re.DOTALL,
)
NUMBERED = re.compile(r"([^\W\d_]+)[ _#-]*(?:\d+|(?<=[ _-])[a-z])")  # Runner 2, a1, van-b
DOING = re.compile(r"\w{2,}[cegkrsvwz]ing")  # Proctoring, but not Xiaoming
CODED = re.compile(  # a test, a ticket or a date
    r"::|\w/\w.*\.\w|^test_|\w\.(py|rb|[jt]sx?|go|java|php|feature)$|^[A-Z]{2,}-\d+$|^\d{4}-\d\d-\d\d"
)

Description = Literal["cost", "count", "rate", "label"]  # a rate may or may not be a count

_people: ContextVar[frozenset[str] | None] = ContextVar("people", default=None)


@contextmanager
def knowing(people: Iterable[str] | None) -> Iterator[None]:
    """Meanwhile these labels, and no others, are people: no list of names is consulted. None lifts that."""
    token = _people.set(None if people is None else frozenset(map(folded, people)))
    try:
        yield
    finally:
        _people.reset(token)


def knows_nobody() -> bool:
    """Whether no label can be told for a person's, as nobody is named and no list is consulted."""
    return _people.get() == frozenset()


def has_given_name(cell: object) -> bool:
    people = _people.get()
    if people is not None:
        return folded(str(cell)) in people
    return not known.GIVEN_NAMES.isdisjoint(tokens(cell))


def is_also_a_name(label: str, surnames: bool) -> bool:
    """Like Miles, which could also describe a chore."""
    if _people.get() is not None or not label.istitle():
        return False
    return label.lower() in known.ALSO_GIVEN_NAMES or (surnames and label.lower() in known.ALSO_SURNAMES)


def keyword(cell: object) -> str:
    """A header without its unit: "Capacity (kg):" is "capacity"."""
    return _keyword(cell[:80]) if isinstance(cell, str) else ""


@lru_cache(maxsize=1024)
def _keyword(text: str) -> str:
    words = re.split(r"[(\[]", folded(text.replace("_", " ").replace("-", " ")))[0].strip(" :*?%")
    return re.sub(r"^(agent|item|chore|job|task) (name|id)$", r"\1", words)


def tokens(cell: object, unit: bool = False) -> list[str]:
    """The words of a label, or else of its unit in brackets. "runTime" and "run_time" are two each."""
    if not isinstance(cell, str):
        return []
    parts = [*re.split(r"[(\[]", cell[:80], maxsplit=1), ""]
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", parts[unit]).casefold()
    plain = unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text)))
    return re.findall(r"[^\W_]+|[#%]", plain.replace("ł", "l").replace("ø", "o"))


def role(cell: object) -> str | None:
    return ROLE_OF.get(keyword(cell))


def names_an_axis(cell: object) -> bool:
    """Whether it is one of the few words that always stand for agents or items."""
    return role(cell) in ("agent", "item")


def axis(cell: object) -> str | None:
    """ "agent" or "item", for any header like "Team member", "Duty" or "Test name". "Name" is neither."""
    first = re.split(r"[/\\]", cell)[0] if isinstance(cell, str) else None  # Task / Person
    words = [word for word in tokens(first) if word not in known.NAME_NOUNS and word not in ("#", "no")]
    if not words or len(words) > 3 or role(cell) == "owner":
        return None
    for noun in (words[-1], words[-1].removesuffix("s")):
        if ROLE_OF.get(noun) == "agent" or noun in known.AGENT_NOUNS:
            return "agent"
        if ROLE_OF.get(noun) == "item" or noun in known.ITEM_NOUNS:
            return "item"
    return None


def heads_names(cell: object) -> bool:
    return axis(cell) is not None or not known.NAME_NOUNS.isdisjoint(tokens(cell)[-1:])


def header_strength(row: Sequence[object]) -> int:
    """2 if a cell says just agent, item or chore; 1 for another word for these; otherwise 0."""
    words = {keyword(cell) for cell in row if names_an_axis(cell)}
    return 2 if words & {"agent", "item", "chore"} else min(len(words), 1)


def column_of(header: Sequence[object], wanted: str) -> int | None:
    """The column headed "agent" or "item", or else the first one headed by another word for it."""
    columns = [at for at, cell in enumerate(header) if role(cell) == wanted]
    return min(columns, key=lambda at: (keyword(header[at]) != wanted, not axis(header[at])), default=None)


def description(cell: object, surely: bool = False) -> Description | None:
    """What a header says about each chore, if it is no agent. `surely` asks that all its words be known."""
    words = tokens(cell)
    if words == ["custom", "field"]:  # as Jira heads story points
        words = tokens(cell, unit=True)
    if cell in ("min", "max", "s", "h"):  # With a capital, Min and Max are people.
        return "cost"
    if not words or has_given_name(cell):
        return None
    if len(words) == 2 and words[0] in known.REPEATS and words[1].isdecimal():
        return "cost"
    if words[0] in ("people", "persons") and known.PERIODS.issuperset(words[1:]) and words[1:]:
        return "rate"  # People needed
    telling = known.COSTS | known.COUNTS | known.RATES | known.AMOUNTS | known.LABELS
    if surely and not all(word in telling or word in known.MODIFIERS for word in words):
        return None
    said = set(words)
    if said & known.RATES:
        return "rate"
    if said & known.LABELS - known.MODIFIERS - {"level"}:
        return "label"
    if said & known.COSTS or any(map(_is_a_quality, words)):
        return "cost"
    if said & known.COUNTS:
        timed = known.TIME_UNITS.intersection(tokens(cell, unit=True)) - known.PERIODS
        return "cost" if timed else "count" if said <= known.COUNTS | known.PERIODS else "rate"
    return "rate" if said & known.AMOUNTS and cell != "N" else "label" if said <= known.LABELS else None


def _is_a_quality(word: str) -> bool:
    return len(word) > 8 and word.endswith(("ness", "keit"))


def is_person(cell: object) -> bool:
    """Whether a label looks like an agent's: Ann, Ann Lee, Runner 2, a1 or ann@example.org."""
    if _people.get() is not None:
        return has_given_name(cell)
    if not isinstance(cell, str) or not (words := tokens(cell)):
        return False
    if numbered := NUMBERED.fullmatch(folded(cell[:80])):
        return numbered[1] == "a" or axis(numbered[1]) == "agent" or numbered[1] in known.GIVEN_NAMES
    if re.fullmatch(r"[\w.+-]*@[\w.-]+", cell[:80]):
        return True
    return words[0] in known.GIVEN_NAMES and len(words) < 4 and known.CHORES.isdisjoint(words)


def is_chore(cell: object) -> bool:
    """Whether a label looks like a chore's: Wash the floor, Task 3, e1, OPS-12 or test_login."""
    if not isinstance(cell, str):
        return False
    numbered = NUMBERED.fullmatch(folded(cell[:80]))
    if numbered and (numbered[1] in ("e", "t", "j", "c") or axis(numbered[1]) == "item"):
        return True
    words = tokens(cell)
    return is_coded(cell) or any(map(DOING.fullmatch, words[:1])) or not known.CHORES.isdisjoint(words)


def is_coded(cell: object) -> bool:
    return isinstance(cell, str) and bool(CODED.search(cell[:200]))


def is_total(cell: object) -> bool:
    return isinstance(cell, str) and bool(TOTAL.fullmatch(folded(cell[:80])))


def misspelt(cell: object, choices: Sequence[str], cutoff: float) -> str | None:
    """The choice that a header nearly spells."""
    word = keyword(cell)
    if role(cell) or not 3 < len(word) < 14 or word[-1].isdigit():
        return None
    alike = [choice for choice in choices if len(set(choice).difference(word)) < 3]  # only quicker
    return next(iter(get_close_matches(word, alike, n=1, cutoff=cutoff)), None) if alike else None
