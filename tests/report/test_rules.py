"""Rules, breaches and conflicts on the page and in LaTeX."""

import chorecert
from command_line import EXAMPLES
from pages import HOSTILE_NAMES, page_of
from report.test_latex import NAMES, compiled, needs_pdflatex

ON_CALL = EXAMPLES / "on-call.json"


def section(page, title):
    [found] = [each for each in page.all("section") if each.texts("h2") == [title]]
    return found


def results_under(names):
    """An allocation, its breaches and a conflict, with these names for agents, items and rules alike."""
    agents = [{"name": name, "kind": "additive"} for name in names[:2]]
    agents[1] |= {"cannot": names[:1], "carried": -1}
    rules = [{"name": name, "amounts": {name: 0.5, names[0]: 1}, "at_most": 1} for name in names[1:3]]
    rules.append({"name": names[3], "agents": names[:1], "items": names[1:3], "together": True})
    source = {"items": names, "sizes": [99] + [1] * (len(names) - 1), "agents": agents, "rules": rules}
    idle = {"name": names[4], "agents": names[:1], "at_most": 0}
    return [
        chorecert.allocate(source),
        chorecert.certify(source, {names[1]: names}),
        chorecert.allocate(source | {"rules": [idle]}),
    ]


def test_the_page_lists_the_rules_and_draws_what_was_carried():
    page = page_of(chorecert.allocate(ON_CALL))
    assert "two auditors: Nobody gets more than 1 of audit x 2." in (
        section(page, "The rules that it keeps").texts("li")
    )
    assert section(page, "Who may do what").texts("li") == ["Bo cannot do week 3 lead, week 3 backup."]
    [piece] = section(page, "Who does what").all(".carried")
    assert piece.text.startswith("carried 3")


def test_the_page_and_latex_say_why_a_plan_is_not_allowed():
    result = chorecert.certify(ON_CALL, EXAMPLES / "allocations" / "on-call-draft.csv")
    lines = section(page_of(result), "Why").texts("li")
    assert len(lines) == 3 and "one releaser: Bo gets release, but not release notes." in lines
    assert all(line in chorecert.report(result).latex for line in lines)


def test_a_conflict_has_its_rules_and_bars_and_names_stay_text():
    results = results_under(HOSTILE_NAMES)
    pages = [page_of(result) for result in results]
    assert not any(page.all("script") or page.all("img") for page in pages)
    assert HOSTILE_NAMES[0] in pages[0].texts(".warning")[0]
    assert pages[2].texts("h1") == ["No allocation keeps the rules"]
    assert section(pages[2], "Why").texts("li") == [
        f"{HOSTILE_NAMES[4]}: {HOSTILE_NAMES[0]} gets no chore.",
        f"{HOSTILE_NAMES[1]} cannot do {HOSTILE_NAMES[0]}.",
    ]


@needs_pdflatex
def test_latex_sets_any_name_in_a_rule(tmp_path):
    parts = [chorecert.report(each).latex.split("\\begin{document}") for each in results_under(NAMES)]
    bodies = "".join(body.replace("\\end{document}", "") for _, body in parts)
    assert compiled(f"{parts[0][0]}\\begin{{document}}{bodies}\\end{{document}}", tmp_path).exists()
