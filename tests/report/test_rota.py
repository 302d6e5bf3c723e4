"""The page that a team is sent."""

import chorecert
from command_line import EXAMPLES
from pages import HOSTILE_NAMES, dated_result, page_of, parse


def lines(node):
    """Its heading, and then its entries."""
    return [" ".join(text.split()) for text in node.texts("h3") + node.texts("li")]


def test_the_calendar_comes_first_and_then_the_duties_and_the_rules():
    page = page_of(dated_result())
    assert page.texts("h2")[:3] == ["Calendar", "Each person's duties", "The rules that it keeps"]
    assert page.texts(".lede") == [
        "3 people share 9 chores, from 28 Dec 2026 to 10 Jan 2027. Every rule is kept."
    ]
    assert list(map(lines, page.all(".day"))) == [
        ["Mon 28 Dec – Sun 3 Jan", "W1 Bo"],
        ["Mon 4 Jan – Sun 10 Jan", "W2 Ann"],
        ["Tue 5 Jan", "fair until Thu 7 Jan Cy", "night 22:00 – 06:00 Ann, Bo"],
    ]
    assert "It leaves out 4 chores with no date." in page.text
    assert list(map(lines, page.all(".person"))) == [
        ["Ann 2 chores", "Mon 4 Jan – Sun 10 Jan W2", "Tue 5 Jan 22:00 – 06:00 night"],
        ["Bo 2 chores", "Mon 28 Dec – Sun 3 Jan W1 Ann: Bo", "Tue 5 Jan 22:00 – 06:00 night"],
        ["Cy 5 chores", "Tue 5 Jan – Thu 7 Jan fair", "no date desk x 4"],
    ]


def test_the_page_counts_copies_and_gives_the_balances():
    page = page_of(dated_result())
    assert page.all("article")[2].texts(".names") == ["desk x 4 (4), fair (2)"]
    [balances] = [each for each in page.all("section") if "next period" in each.texts("h2")[0]]
    assert balances.all("tbody")[0].texts(".figure") == ["+0.667", "+0.667", "-1.333"]


def test_the_dates_come_from_the_instance():
    result = dated_result()
    assert not page_of(result.certificate).all(".calendar")
    assert parse(chorecert.report(result.certificate, instance=result.instance).html).all(".calendar")


def test_the_first_screen_has_no_technical_terms():
    for result in dated_result(), chorecert.allocate(EXAMPLES / "on-call.json"):
        first = " ".join(part.text for part in page_of(result).all("main")[0].children[:3:2])
        assert "people" in first and "fair share" in first
        assert not any(term in first.lower() for term in ("agent", "mms", "maximin", "sum of sizes"))


def test_names_stay_text_in_the_calendar():
    page = page_of(dated_result(HOSTILE_NAMES))
    assert not page.all("script") and not page.all("img")
    assert set(page.all(".people")[0].texts("bdi")) >= {*HOSTILE_NAMES[:5], f"{HOSTILE_NAMES[5]} x 4"}


def test_a_run_of_like_rules_is_folded():
    days = [f"day {day}" for day in range(7)]
    rules = [{"name": f"rest, after {days[at]}", "items": days[at : at + 2], "at_most": 1} for at in range(6)]
    agents = [{"name": name, "kind": "additive"} for name in "AB"]
    instance = {"items": days, "sizes": [1] * 7, "agents": agents, "rules": [*rules, {"at_most": 4}]}
    page = page_of(chorecert.allocate(instance))
    [kept] = [each for each in page.all("section") if each.texts("h2") == ["The rules that it keeps"]]
    assert kept.texts("b") == [*(rule["name"] for rule in rules), "rule 7"]
    assert kept.texts("summary") == ["5 more like it"] and len(kept.all("details")[0].all("li")) == 5
