"""An instance as it was understood, in the tables that the command `read` prints."""

from collections.abc import Sequence
from fractions import Fraction

from chorecert.formats.carried import carried_in
from chorecert.formats.details import Details, date_text, details_of
from chorecert.formats.summary import counted
from chorecert.results.figures import number
from chorecert.results.rule_words import RuleWords
from chorecert.results.tabulation import Table, listed, printable
from chorecert.results.verdicts import indented
from chorecert_certificates.costs.agent import Agent, SizedAgent
from chorecert_certificates.instance import Instance

MOST_ROLES, MOST_CHORES, MOST_PEOPLE, MOST_RULES = 40, 8, 40, 40
MOST_COST_COLUMNS = 8
CHOOSERS = {"option": "your option", "heading": "its heading", "guess": "a guess"}


def roles_table(lines: Sequence[tuple[str, str, str, str]]) -> Table:
    """Each line is a place, its heading, its role and who chose that. Of many costs the first are shown."""
    spare = max(MOST_ROLES - sum(role != "cost" for _, _, role, _ in lines), 3)
    left_off = set([at for at, line in enumerate(lines) if line[2] == "cost"][spare:])
    kept = [line for at, line in enumerate(lines) if at not in left_off][: 2 * MOST_ROLES]
    rows = [[printable(place), printable(heading), role, CHOOSERS[by]] for place, heading, role, by in kept]
    return Table(["Place", "Heading", "Role", "Chosen by"], rows, _more(len(lines) - len(rows), "role"))


def chores_table(instance: Instance) -> Table:
    """The first chores, with their dates, and their costs to each agent or to all."""
    details, chores = details_of(instance), carried_in(instance).visible
    items = range(min(chores, MOST_CHORES))
    own = [details.get(instance.items[item], Details()) for item in items]
    columns = {
        "Start": [date_text(each.start) if each.start else "" for each in own],
        "End": [date_text(each.end) if each.end else "" for each in own],
    }
    texts = [(heading, cells) for heading, cells in columns.items() if any(cells)]
    headings = dict.fromkeys(heading for each in own for heading in each.kept)
    texts += [(heading, [each.kept.get(heading, "") for each in own]) for heading in headings]
    notes = _more(chores - len(items), "chore")
    sized = [agent for agent in instance.agents if isinstance(agent, SizedAgent)]
    if len(instance.agents) == len(sized) > 1 and len(set(instance.twins)) == 1:
        figures = [("Cost", [number(sized[0].sizes[item]) for item in items])]
        barred = [[agent.name for agent in sized if item in agent.barred] for item in items]
        texts += [("Not for", [listed(names, 4) for names in barred])] * any(barred)
    else:
        figures = [
            (agent.name, [_cell(agent, item) for item in items]) for agent in sized[:MOST_COST_COLUMNS]
        ]
        notes += _more(len(instance.agents) - len(figures), "agent")
    every = [("Chore", [instance.items[item] for item in items]), *texts, *figures]
    rows = [[printable(cells[item]) for _, cells in every] for item in items]
    header = [printable(heading) for heading, _ in every]
    return Table(header, rows, notes, range(1 + len(texts), len(every)))


def _cell(agent: SizedAgent, item: int) -> str:
    return "x" if item in agent.barred else number(agent.sizes[item])


def _kind(agent: Agent) -> str:
    """With her capacity or speeds, if she has them."""
    capacity, speeds = getattr(agent, "capacity", None), getattr(agent, "speeds", ())
    if capacity is not None:
        return f"{agent.kind}, capacity {number(capacity)}"
    return f"{agent.kind}, speeds {listed([number(speed) for speed in speeds], 6)}" if speeds else agent.kind


def people_table(instance: Instance) -> Table:
    carried = carried_in(instance)

    def barred(agent: Agent) -> str:
        return listed([instance.items[item] for item in sorted(agent.barred) if item < carried.visible], 6)

    agents = instance.agents[:MOST_PEOPLE]
    columns = {
        "Person": [printable(agent.name) for agent in agents],
        "Entitlement": [number(agent.entitlement) for agent in agents],
        "Carried": [number(carried.figures.get(at, Fraction(0))) for at in range(len(agents))]
        * bool(carried.sizes),
        "Costs": [_kind(agent) for agent in agents] * any(agent.kind != "additive" for agent in agents),
        "Cannot do": [barred(agent) for agent in agents],
    }
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    figures = [at for at, heading in enumerate(columns) if heading in ("Entitlement", "Carried")]
    rows = list(zip(*columns.values(), strict=True))
    return Table(list(columns), rows, _more(len(instance.agents) - len(agents), "agent"), figures)


def rules_in_words(instance: Instance) -> str:
    if not instance.rules:
        return "There are no rules."
    words = RuleWords(instance)
    return indented(
        "Rules:", map(words.rule, words.stated), len(words.stated), MOST_RULES, "; --out has them all"
    )


def _more(count: int, noun: str) -> list[str]:
    return [f"... and {counted(count, f'more {noun}')}"] if count else []
