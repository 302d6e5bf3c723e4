"""A certificate as LaTeX: the instance as a table, the claim as a proposition, and how to check it."""

from collections.abc import Iterator, Sequence
from math import inf

from chorecert.formats.summary import counted
from chorecert.reports import sentences
from chorecert.reports.evidence import Evidence
from chorecert.reports.latex_markup import PREAMBLE, Cell, figure, name, tabular, text
from chorecert.reports.matrix import matrix
from chorecert.results.rule_words import RuleWords
from chorecert.results.tabulation import listed
from chorecert.results.verdicts import NAMED_IN_A_SENTENCE
from chorecert.version import __version__
from chorecert_certificates.bounds import Span
from chorecert_certificates.conflict import Conflict
from chorecert_certificates.instance import Bundle
from chorecert_certificates.notions import Notion

MAX_LINES, MAX_CHORES = 30, 300  # of the instance
MAX_AGENTS, MAX_NAMES = 100, 60  # in a table of bundles, and in one of its cells
MAX_RULES = 60
TABLE_WIDTH = 85  # in characters


def document(evidence: Evidence, *, command: str, digest: str) -> str:
    """It compiles as it stands, and its body can be pasted into a paper."""
    words = RuleWords(evidence.instance, _quoted, NAMED_IN_A_SENTENCE)
    body = [*_instance(evidence), *_rules(words)]
    if evidence.claim.conflict is None:
        body.append(
            text(
                f"{sentences.definition(evidence)} {words.on_carried(evidence.claim.notion.removes)}".strip()
            )
        )
    body.append("\\begin{proposition}\n" + "\n".join(_claim(evidence, words)) + "\n\\end{proposition}")
    warnings = [sentence.replace("≈", text("≈")) for sentence in evidence.high_shares(_quoted)]
    body += [*_figures(evidence), *warnings, _proof(command, digest)]
    return f"{PREAMBLE}\n\\begin{{document}}\n\n" + "\n\n".join(body) + "\n\n\\end{document}\n"


def _instance(evidence: Evidence) -> Iterator[str]:
    instance = evidence.instance
    _, titles, lines, notes = matrix(instance, MAX_LINES, MAX_CHORES)
    shape = f"{counted(len(instance.agents), 'agent')} and {counted(len(evidence.chores), 'chore')}"
    bars = " An agent cannot be given a chore marked $\\dagger$." * any(line.barred for line in lines)
    yield f"Consider this instance with {shape}.{bars}" + "".join(f" {text(note)}" for note in notes)
    columns = [[Cell("", 0), *(name(line.title) for line in lines)]]
    for at, title in enumerate(titles):
        cells = [name(cell) if isinstance(cell := line.cells[at], str) else figure(cell) for line in lines]
        marked = [
            Cell(cell.code + "$^\\dagger$" * (at in line.barred), cell.width)
            for line, cell in zip(lines, cells, strict=True)
        ]
        columns.append([name(title), *marked])
    for block in _blocks(columns):
        yield tabular(
            "l" + "r" * (len(block) - 1), [[cell.code for cell in row] for row in zip(*block, strict=True)]
        )
    terms: dict[str, list[str]] = {}
    for line in lines:
        terms.setdefault(", ".join(line.terms), []).append(name(line.who).code)
    if len(terms) == 1:
        yield f"Costs: {text(*terms)}."
    else:
        yield " ".join(f"For {', '.join(dict.fromkeys(who))}: {text(what)}." for what, who in terms.items())


def _rules(words: RuleWords) -> Iterator[str]:
    if words.stated:
        lines = [words.rule(rule) for rule in words.stated[:MAX_RULES]]
        yield "An allowed allocation keeps these rules.\n" + _itemized(lines, len(words.stated))


def _itemized(lines: Sequence[str], count: int) -> str:
    more = [f"The certificate has {count - len(lines):,} more."] if count > len(lines) else []
    return "\n".join([r"\begin{itemize}", *(f"\\item {line}" for line in [*lines, *more]), r"\end{itemize}"])


def _quoted(words: str) -> str:
    return name(words).code


def _blocks(columns: Sequence[list[Cell]]) -> Iterator[list[list[Cell]]]:
    """As many columns as fit the page, each time after the first one."""
    widths = [max(cell.width for cell in column) + 3 for column in columns]
    block, used = [columns[0]], widths[0]
    for column, width in zip(columns[1:], widths[1:], strict=True):
        if len(block) > 1 and used + width > TABLE_WIDTH:
            yield block
            block, used = [columns[0]], widths[0]
        block.append(column)
        used += width
    yield block


def _claim(evidence: Evidence, words: RuleWords) -> Iterator[str]:
    claim, instance = evidence.claim, evidence.instance
    allocation, measure = sentences.any_allocation(evidence), sentences.measure(evidence)
    paid = "burden" if claim.notion.removes else "cost"
    bound = " and at most ".join(_bound(each, measure) for each in claim.targets)
    if claim.kind == "shares":
        yield f"The {measure} shares are those below."
    elif claim.kind == "impossible":
        yield f"No {allocation} gives every agent a {paid} of at most {bound}."
    elif claim.kind == "disallowed":
        yield from _breaches(evidence, words)
    elif claim.conflict is not None:
        yield ", ".join(_conflict(evidence, claim.conflict)) + "."
    elif claim.kind == "fair":
        yield f"The allocation below gives every agent a {paid} of at most {bound}."
    elif claim.kind == "unfair":
        wronged = _names([instance.agents[at].name for at in claim.wronged], NAMED_IN_A_SENTENCE)
        each = "each of " * (len(claim.wronged) > 1)
        yield f"The allocation below gives {each}{wronged} a {paid} above {bound}."
    if claim.ratio is not None and claim.kind == "best":
        lower, upper = (figure(end).code for end in claim.ratio)
        if claim.ratio.lower == inf:
            yield f"In every {allocation}, some agent has a positive {paid} and her {measure} share is $0$."
        else:
            yield f"In every {allocation}, some agent's {measure} ratio is at least {lower}."
        if claim.ratio.upper < inf:
            yield f"In the allocation below, no agent's is above {upper}."
    elif claim.ratio is not None:
        ratio = _span(claim.ratio, "between ", " and ")
        yield f"The worst {measure} ratio of the allocation below is {ratio}."
    if claim.efficient:
        yield f"No {allocation} costs somebody less and nobody more."
    elif claim.improvement is not None:
        yield "The improvement below costs somebody less and nobody more."


def _breaches(evidence: Evidence, words: RuleWords) -> Iterator[str]:
    instance, bundles = evidence.instance, evidence.claim.bundles
    barred = [(at, item) for at, item in instance.breaches(bundles) if isinstance(item, int)]
    if barred:
        at, item = barred[0]
        who, what = _quoted(instance.agents[at].name), _quoted(instance.items[item])
        yield f"The allocation below is not allowed: it gives {what} to {who}, who cannot do it."
    broken = words.breaches(bundles)
    if broken:
        yield "It also breaks these rules." if barred else "The allocation below breaks these rules."
        yield _itemized([words.breach(at, rule, bundles[at]) for at, rule in broken[:MAX_RULES]], len(broken))


def _conflict(evidence: Evidence, conflict: Conflict) -> Iterator[str]:
    names = listed(conflict.rules, MAX_RULES, lambda rule: f"``{_quoted(rule)}''")
    yield f"No allocation keeps the {'rule' if len(conflict.rules) == 1 else 'rules'} {names}"
    pairs = zip(evidence.instance.positions, map(evidence.named, map(sorted, conflict.barred)), strict=True)
    bars = [
        f"{_quoted(who)} cannot do {_names(chores, NAMED_IN_A_SENTENCE)}" for who, chores in pairs if chores
    ]
    if bars:
        yield "given that " + "; ".join(bars[:MAX_AGENTS]) + ("; and so on" if len(bars) > MAX_AGENTS else "")


def _bound(target: Notion, measure: str) -> str:
    factor = f"{figure(target.alpha).code} times " * (target.alpha != 1)
    return f"{factor}her {measure} share" + f" plus {figure(target.beta).code}" * bool(target.beta)


def _figures(evidence: Evidence) -> Iterator[str]:
    claim, instance = evidence.claim, evidence.instance
    standings = {each.position: each for each in evidence.standings()}
    agents = [*(range(len(instance.agents)) if claim.bundles else standings)]
    shown = {"cost": claim.ratio, "burden": claim.ratio and claim.notion.removes, "share": standings}
    keys = [key for key in shown if shown[key]]

    def bundles_table(title: str, bundles: Sequence[Bundle], figures: dict[str, list[Span]]) -> str:
        header = ["Agent", *[title] * bool(bundles), *map(str.capitalize, figures)]
        rows = [
            [name(instance.agents[at].name).code]
            + ([_names(evidence.named(bundles[at]), MAX_NAMES)] if bundles else [])
            + [_span(spans[row]) for spans in figures.values()]
            for row, at in enumerate(agents[:MAX_AGENTS])
        ]
        return tabular("l" + "P" * bool(bundles) + "r" * len(figures), [header, *rows])

    if agents:
        yield bundles_table(
            "Allocation", claim.bundles, {key: [getattr(standings[at], key) for at in agents] for key in keys}
        )
    if claim.improvement is not None:
        costs = [evidence.bounds.span(*each) for each in enumerate(claim.improvement)]
        yield bundles_table("Improvement", claim.improvement, {"cost": costs})
    if len(agents) > MAX_AGENTS:
        yield f"The certificate has {counted(len(agents) - MAX_AGENTS, 'more agent')}."


def _proof(command: str, digest: str) -> str:
    lines = [
        "\\begin{proof}",
        f"By a certificate that chorecert {text(__version__)} checks in exact arithmetic, without a solver:",
        f"\\begin{{flushleft}}\\ttfamily\n{text(command)}\n\\end{{flushleft}}",
        f"Its JSON has the SHA-256 \\texttt{{{digest[:32]}\\allowbreak{{}}{digest[32:]}}}." * bool(digest),
        "\\end{proof}",
    ]
    return "\n".join(filter(None, lines))


def _names(names: Sequence[str], most: int) -> str:
    return listed(names, most, _quoted) or "nothing"


def _span(span: Span, before: str = "", between: str = " to ") -> str:
    lower, upper = (figure(end).code for end in span)
    return lower if span.lower == span.upper else f"{before}{lower}{between}{upper}"
