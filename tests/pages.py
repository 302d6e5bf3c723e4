"""Makes a report's page, and reads HTML as a tree with the standard library's parser."""

from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path
from random import Random

import chorecert

VALID_CERTIFICATES = sorted(Path(__file__).parent.glob("checker/certificates/valid/*.json"))
HOSTILE_NAMES = [
    "<script>alert(1)</script>",
    '"><img src=x onerror=alert(1)>',
    "</style></title><!--",
    "&amp; 'quoted' $x^2$",
    "שלום עולם",
    "洗濯 🧺",
]


@dataclass
class Node:
    tag: str
    attributes: dict = field(default_factory=dict)
    children: list = field(default_factory=list)

    @property
    def text(self):
        return "".join(each if isinstance(each, str) else each.text for each in self.children)

    def walk(self):
        for each in self.children:
            if isinstance(each, Node):
                yield each
                yield from each.walk()

    def all(self, selector):
        """The descendants with this tag, or with this .class."""
        if selector.startswith("."):
            return [each for each in self.walk() if selector[1:] in each.attributes.get("class", "").split()]
        return [each for each in self.walk() if each.tag == selector]

    def texts(self, selector):
        return [each.text for each in self.all(selector)]


class _Builder(HTMLParser):
    def __init__(self):
        super().__init__()
        self.open = [Node("document")]

    def handle_starttag(self, tag, attrs):
        self.open[-1].children.append(node := Node(tag, dict(attrs)))
        if tag != "meta":
            self.open.append(node)

    def handle_endtag(self, tag):
        assert self.open.pop().tag == tag

    def handle_data(self, data):
        self.open[-1].children.append(data)


def parse(html):
    builder = _Builder()
    builder.feed(html)
    (document,) = builder.open
    return document


def html_of(certificate):
    """The page for a certificate's JSON, or for a result that has a certificate."""
    return chorecert.report(certificate).html


def page_of(certificate):
    return parse(html_of(certificate))


def hostile_instance(names=HOSTILE_NAMES):
    """An agent of each kind. Six names serve for the agents, the items and the groups."""
    costs = [
        {"kind": "additive", "sizes": [4, "1/10", "7/3", 3, 2, 0]},
        {"kind": "bin-packing", "sizes": [6, 2, 9, 5, 5, 1], "capacity": 10},
        {"kind": "job-scheduling", "sizes": [4, 1, 6, 10**40, 2, 2], "speeds": [2, 1]},
        {"kind": "unrelated-machines", "times": [[4, 1, 6, 1, 1, 1], [2, 5, 5, 3, 3, 3]]},
        {"kind": "coverage", "groups": [names[:2], *names[:5]]},
        {"kind": "table", "costs": [min(subset.bit_count(), 3) for subset in range(64)]},
    ]
    return {
        "items": names,
        "agents": [{"name": name} | cost for name, cost in zip(names, costs, strict=True)],
    }


def dated_result(names=("Ann", "Bo", "Cy", "night", "fair", "desk")):
    """Three people with whole weeks, nights that need two of them, a day, and chores with no date."""
    *people, night, fair, desk = names
    details = {
        "W2": {"start": "2027-01-04", "end": "2027-01-10"},
        "W1": {"start": "2026-12-28", "end": "2027-01-03", "keep": {"Week": "W1", people[0]: people[1]}},
        night: {"start": "2027-01-05 22:00", "end": "2027-01-06 06:00"},
        fair: {"start": "2027-01-05", "end": "2027-01-07"},
    }
    instance = {
        "items": ["W2", "W1", night, fair, desk],
        "sizes": [5, 5, 3, 2, 1],
        "counts": {night: 2, desk: 4},
        "agents": [{"name": name, "kind": "additive"} for name in people],
        "rules": [{"name": "two at night", "items": [night], "at_most": 1}],
        "details": details,
    }
    bundles = [["W2", night], [night, "W1"], [fair, desk]]
    return chorecert.certify(instance, dict(zip(people, bundles, strict=True)))


def timings_certificate():
    """120 chores with unrounded times, dealt in turn to three agents, of whom one counts in other units."""
    random = Random(1)
    sizes = [random.lognormvariate(1.5, 1) for _ in range(120)]
    items = [f"tests/test_shop.py::test_checkout_{j}" for j in range(120)]
    costs = {"Ann": sizes, "Bo": sizes, "Cy": [size * 60_000 for size in sizes]}
    agents = [{"name": name, "kind": "additive", "sizes": row} for name, row in costs.items()]
    allocation = {name: items[i::3] for i, name in enumerate(costs)}
    return chorecert.certify({"items": items, "agents": agents}, allocation, notion="prop", alpha=1.5)


def stored(name):
    return next(path for path in VALID_CERTIFICATES if path.stem == name)


def round_robin_certificate(agents, chores):
    """A large certificate that needs no search: distinct bin-packing agents, and two chores to a bin."""
    names, items = [f"crew {i}" for i in range(agents)], [f"chore {j}" for j in range(chores)]
    bundles = [range(i, chores, agents) for i in range(agents)]
    layouts = [[[*bundle[at : at + 2]] for at in range(0, len(bundle), 2)] for bundle in bundles]
    unknown = {"lower": "0", "upper": "inf"}
    return {
        "format": "chorecert/1",
        "instance": {
            "items": items,
            "agents": [
                {"name": name, "kind": "bin-packing", "sizes": [agents] * chores, "capacity": 2 * agents + i}
                for i, name in enumerate(names)
            ],
        },
        "claim": {
            "kind": "ratio",
            "notion": "mms",
            "d": agents,
            "allocation": {name: items[i::agents] for i, name in enumerate(names)},
            "costs": dict.fromkeys(names, unknown),
            "shares": dict.fromkeys(names, unknown),
            "ratio": unknown,
        },
        "proof": {
            "bounds": [
                {"agent": name, "d": d, "partition": partition}
                for name, layout in zip(names, layouts, strict=True)
                for d, partition in ((1, [layout]), (agents, layouts))
            ]
        },
    }
