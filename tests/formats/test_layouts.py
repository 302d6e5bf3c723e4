"""Which way a table lies, and what its rows and columns are. A slash ends a line."""

import warnings
from fractions import Fraction

import pytest

import chorecert

PAIR = "Ann 3 5 1; Bo 4 4 2 | "
ATTRIBUTES = (
    "Chore,Frequency,Effort,Difficulty/mop,7,4,2/iron,14,3,3/bins,2,1,1/oven,30,5,4/weed,7,3,2/shop,7,2,1"
)
DUTIES = "Duty,Ann,Bo/phones,3,3/post,3,3/rota,2,2/keys,2,2/stock,2,2"
TEAM = [
    ["chore", "times", "assigned to", "Ann", "Bo"],
    ["dishes", 2, "", 1, 2],
    ["ladder", 1, "", "x", 3],
    ["shop", 1, "Ann", 4, 5],
    ["oven", 0, "", 9, 9],
    ["FTE", "", "", "50%", "100%"],
]
LONG_TEAM = [
    ["person", "task", "hours", "FTE", "count", "owner"],
    *(
        [name, row[0], row[at], TEAM[-1][at], *row[1:3]]
        for at, name in ((3, "Ann"), (4, "Bo"))
        for row in TEAM[1:-1]
    ),
]


def lines(text):
    return text.replace("h/w", "h\0w").replace("/", "\n").replace("\0", "/")


@pytest.mark.parametrize(
    ("text", "options", "items", "share"),
    [
        (ATTRIBUTES, {"agents": 3, "cost": "Effort"}, 6, 6),
        ("item,length,copies/slat,1500,8/rail,900,3/post,2400,2", {"agents": 2}, 13, 9900),
        (DUTIES, {}, 5, 6),
        ("test,seconds/login,4.25/search,3.5/export,2.75/signup,2", {"agents": 2}, 4, Fraction(25, 4)),
        ("Room,Chore,Effort/Hall,,/,dust,1/,mop,3/Kitchen,,/,dust,2/,oven,5", {"agents": 2}, 4, 6),
        ("Chore,Short name,Difficulty/wash,floor,3/clean,oven,2.5/take,bins,1", {"agents": 2}, 3, 3.5),
        ("chore,minutes/buy soap,20/buy soap,20/mop,15", {"agents": 2}, 3, 35),
        ("3/7/5/5/4/4/3/3/3", {}, 7, 9),
    ],
)
def test_known_shares(file, text, options, items, share):
    with warnings.catch_warnings(action="ignore"):
        instance = chorecert.load(file(lines(text)), **options)
    assert len(instance.items) == items
    assert {each.upper for each in chorecert.mms(instance).shares.values()} == {share}


@pytest.mark.parametrize("corner", ["Duty", "Shift", "Test", "Ticket", "Activity", "Room", "Name", ""])
def test_people_across_make_each_row_a_chore(noticed, corner):
    assert noticed(lines(f"{corner},Ann,Bo/Qx,3,4/Wz,5,4/Vy,1,2"))[0] == PAIR + "Qx, Wz, Vy"


@pytest.mark.parametrize("rows", [TEAM, [*zip(*TEAM, strict=True)], LONG_TEAM])
def test_a_team_in_each_layout(noticed, workbook, rows):
    text = "\n".join(",".join(map(str, row)) for row in rows).replace("chore,dishes", "agent,dishes")
    expected = "Ann:1/2 1 1 x3 4; Bo 2 2 3 x5 | dishes #1, dishes #2, ladder, shop"
    for source in (text, workbook(s=[line.split(",") for line in text.split("\n")])):
        found, notices = noticed(source)
        assert found == expected and "'Ann' cannot do 'ladder'" in notices


@pytest.mark.parametrize(
    ("text", "expected", "notice"),
    [
        ("Ticket,Ann,Bo/41,3,4/42,5,4/43,1,2", PAIR + "41, 42, 43", ""),
        ("Shift,Oluwa,Xiadani/early,3,4", "Oluwa 3; Xiadani 4 | early", "the corner cell says 'Shift'"),
        (",Proctoring,Advising/Oz,3,4/Ux,5,4/Iv,1,2", "Oz 3 4; Ux 5 4; Iv 1 2 | Proctoring, Advising", ""),
        (",x,y/A,3,4/B,5,4/C,1,2", "A 3 4; B 5 4; C 1 2 | x, y", ""),
        ("Chore,Priority,Ann,Bo/a,1,3,4/b,2,5,4/c,9,1,2", PAIR + "a, b, c", "'Priority' (column B)"),
        ("Chore,Ann,Bo,Frequency/a,3,4,7/b,5,4,1/c,1,2,2", PAIR + "a, b, c", "--count Frequency"),
        ("Chore,Frequency,Minutes/a,daily,3/b,weekly,5", "Minutes 3 5 | a, b", "each chore is done once"),
        ("Done,Task,Minutes/,a,3/,b,5", "Minutes 3 5 | a, b", ""),
        ("Ann,Bo/x,3/2,2", "Ann x3 2; Bo 3 2 | e1, e2", "'Ann' cannot do 'e1'"),
        ("Chore,Effort,Room/,,Hall/dust,1,/,,Den/dust,2,", "Effort 1 2 | Hall: dust, Den: dust", ""),
        ("agent,a,b/JK,1,2/ID,3,4", "JK 1 2; ID 3 4 | a, b", ""),
        ("chore,ID,JK,BO/a,7,1,2/b,8,3,4", "JK 1 3; BO 2 4 | a, b", "'ID' (column B)"),
        (",load,count/Ann,1,2/Bo,3,4", "Ann 1 2; Bo 3 4 | load, count", ""),
        ("Name,Mon,Tue/red,1,2/tan,3,4", "red 1 2; tan 3 4 | Mon, Tue", ""),
        ("Length,Qty/15,2/9,1", "Length 15 15 9 | e1 #1, e1 #2, e2", ""),
        ("task,mean/a,3/b,5", "mean 3 5 | a, b", "the corner cell"),
        ("Name,Age,Phone,a,b,c/Ann,34,5550100,3,5,1/Bo,9,5550101,4,4,2", PAIR + "a, b, c", "'Phone'"),
        ("Name,phone,b,c/Ann,3,5,1/Bo,4,4,2", PAIR + "phone, b, c", ""),
        (
            "ID,Completion time,Name,a,b,c/1,2025-01-05 10:01,Ann,3,5,1/2,2025-01-05 10:06,Bo,4,4,2",
            PAIR + "a, b, c",
            "'ID' (column A), 'Completion time' (column B)",
        ),
        (
            "Issue key,Issue id,Reporter,Priority,Custom field (Story Points)"
            "/A-1,71,Ann,High,5/A-2,72,Ann,Low,3/A-3,73,Bo,High,2/A-4,74,Bo,Low,1",
            "Custom field (Story Points) 5 3 2 1 | A-1, A-2, A-3, A-4",
            "'Issue id' (column B)",
        ),
        ("Task,Ann,Bo/a,3,4/Hours available,40,20", "Ann:40 3; Bo:20 4 | a", "each agent's entitlement"),
        ("chore,Ann,Bo/a,999,3/b,2,2/c,2,2", "Ann 999 2 2; Bo 3 2 2 | a, b, c", 'looks like "cannot"'),
        ("chore,Ann,Bo/a,999,900/b,2,2/c,2,2", "Ann 999 2 2; Bo 900 2 2 | a, b, c", ""),
    ],
)
def test_what_each_line_is(noticed, text, expected, notice):
    found, notices = noticed(lines(text))
    assert found == expected
    assert notice in notices and bool(notice) == bool(notices)


@pytest.mark.parametrize(
    "text", ["chore,Ann,Bo/a,3,4/b,5,4/c,1,2/Load,9,10", "chore,Ann,Bo,Both/a,3,4,7/b,5,4,9/c,1,2,3"]
)
def test_a_sum_is_told_by_its_numbers(noticed, text):
    kept, notice = noticed(lines(text))
    assert "is the sum of the others" in notice and "--totals drop" in notice
    assert noticed(lines(text), totals="keep") == (kept, "")
    assert noticed(lines(text), totals="drop")[0] == PAIR + "a, b, c" != kept


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (ATTRIBUTES, "as in --cost Effort; add --count Frequency"),
        (",Qq,Ww/Zz,3,4/Xx,5,4/Vv,1,2", "give --transpose if each row is a chore"),
        ("Task,Ann,Bo/post,10,10/Capacity (h/week),40,20", "a bin or an entitlement"),
        ("Task,Minutes,Ann,Bo/a,16,1,0/b,10,0,1", "'Ann', 'Bo' hold marks, not costs"),
        ("Task,Minutes,Ann,Bo/a,16,x,/b,10,,x", "'Ann', 'Bo' hold marks, not costs"),
        ("Task,Owner,Minutes/a,Ann,1/b,,2", "--agents Ann,Bo"),
        ("Task,Owner/a,1/b,2", "no column holds costs"),
        ("Task,Owner/a,Ann/b,Bo", "give it to certify"),
        ("chore,Ann,Bo/a,,3", "line 2, column B: the cell is empty; write what 'a' costs 'Ann'"),
        ("chore,Ann,Bo/a,1,3/in minutes", "If it is a note or another table, delete it"),
        ("chore,Ann,Bo/a,1,3/FTE,1,0", "line 3, column C, entitlement: 0 is not positive"),
        ("chore,Ann,Bo/a,x,no/b,1,1", "line 2: item 'a': nobody can do it"),
        ("chore,owner,Ann,Bo/a,Zed,1,1/b,,1,1", "line 2, column B: unknown agent 'Zed'"),
        ("agent,a,b,cannot/Ann,1,2,c/Bo,1,2,", "agent 'Ann', cannot: unknown item 'c'"),
        ("chore,times,Ann,Bo/a,2.5,1,1", "line 2, column B: the count '2.5' is not a whole number"),
        ("chore,times,Ann,Bo/a,1e9,1,1", "line 2, column B: the count passes the limit"),
        ("chore,minutes/a,about 1/a,1", "line 2, column B: 'about 1' is not a finite number"),
        ("FTE,1,0.5/chore,Ann,Bo/a,1,2", "line 1: it has numbers, but stands above the header on line 2"),
        ("chore,Ann,Bo,,Person,FTE/a,3,4,,Ann,1/b,5,4,,Bo,0.5", "column F: 'FTE' stands among the agents"),
        ("agent,a,speeds/A,1,m:2 m:1", "line 2, column C, machines: the name 'm' is repeated"),
        ("chore,minutes/a,inf/b,1", "write a number for 'inf'"),
        ("Room,Chore,Effort/Hall,dust,1/Total,,1", "line 3, column A: 'Total' may be a sum"),
        ("chore,Ann,Bo/a,1,1/a,1,2", "the item 'a' is repeated from line 2"),
    ],
)
def test_refusals(refusal, text, expected):
    assert expected in refusal(lines(text))


@pytest.mark.parametrize(
    "rota",
    [
        "Task,Owner/phones,Ann/post,Ann/rota,Bo/keys,Bo/stock,Bo",
        "May/Duty;Hours;Assigned to/Phones;3;ann/post;3;Ann/rota;2;Bo/keys;2;Bo/stock;2;Bo/Total;12;",
        'Who,What/Ann,"phones, post"/Bo,rota; keys; stock',
    ],
)
def test_a_rota_is_an_allocation(file, rota):
    result = chorecert.certify(file(lines(DUTIES)), file(lines(rota), "rota.csv"))
    assert result and result.allocation == {"Ann": ["phones", "post"], "Bo": ["rota", "keys", "stock"]}


@pytest.mark.parametrize("cell", ["big van:2.5 bike:1", "big van = 2,5; bike = 1", "big van: 5/2, bike: 1"])
def test_machines_with_names(file, cell):
    [agent] = chorecert.load(file(f"agent\ta\tspeeds\nAnn\t4\t{cell}")).agents
    assert (agent.machine_names, agent.speeds) == (("big van", "bike"), (2.5, 1))
