import pytest

from chorecert.errors import Notice

CLEAN = "agent,dishes,café\nZoë,30,12.5\nBen,25,1200\n"
COSTS = {"Zoë": {"dishes": 30, "café": "25/2"}, "Ben": {"dishes": 25, "café": 1200}}

SAME = {
    "clean": CLEAN,
    "utf-8 mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": "agent  dishes café\nZoë    30     12.5\nBen    25     1200\n",
    "decimal commas": "agent;dishes;café\nZoë;30;12,5\nBen;25;1200\n",
    "thousands points": ";dishes;café\nZoë;30;12,5\nBen;25;1.200,00\n",
    "thousands spaces": "agent;dishes;café\nZoë;30;12,5\nBen;25;1\u202f200\n",
    "thousands commas": 'agent,dishes,café\nZoë,30,12.5\nBen,25,"1,200.0"\n',
    "other digits": "agent,dishes,café\nZoë,３０,25/2\nBen,٢٥,1.2E+3\n",
    "excel's separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "Chore rota,,\n\n" + CLEAN,
    "title with a comma": "Rota, May\n;dishes;café\nZoë;30;12,5\nBen;25;1200\n",
    "title in brackets": "[draft]\n" + CLEAN,
    "empty rows and columns": ",,,,\n,agent,dishes,,café,\n  \n,Zoë,30,,12.5,\n,,,,\n,Ben,25,,1200,\n\n",
    "stray spaces": ' AGENT , dishes\xa0, "café" \n Zoë , 30 ,12.5 \nBen,25 , 1200',
    "separate accents": CLEAN.replace("ë", "e\u0308"),
    "any corner": CLEAN.replace("agent", "Flatmate"),
    "names last": "dishes,café,agent\n30,12.5,Zoë\n25,1200,Ben\n",
    "a row a task": "Tasks,Zoë,Ben\ndishes,30,25\ncafé,12.5,1200\n",
    "markdown": "```\n|agent|dishes|café|\n|---|--:|--:|\n| Zoë | 30 | 12.5 |\n| Ben | 25 | 1200 |\n```",
    "a row an item": "Chore,Zoë,Ben\ndishes,30,25\ncafé,12.5,1200\n",
    "long": "agent,item,cost\nZoë,dishes,30\nBen,café,1200\nZoë,café,12.5\nBen,dishes,25\n",
    "long, reordered": "Size (min);Item;Agent\n30;dishes;Zoë\n12,5;café;Zoë\n25;dishes;Ben\n1200;café;Ben\n",
    "long, other words": "person,chore,effort\nZoë,dishes,30\nZoë,café,12.5\nBen,dishes,25\nBen,café,1200\n",
}


@pytest.mark.parametrize("form", SAME)
def test_an_untidy_file_reads_like_a_clean_one(costs, form):
    assert costs(SAME[form]) == COSTS


@pytest.mark.parametrize(
    ("source", "notice"),
    [
        (CLEAN.encode("cp1252"), "cp1252, with 'café' on line 1"),
        ("Year,2025\nName,Rota\n" + CLEAN, "starts at line 3"),
        ("Chores, by person, in minutes\n" + CLEAN, "starts at line 2"),
        (CLEAN.replace("café\n", "café\n,min,min\n"), "line 2 gives the unit"),
        (
            "agent,dishes,Notes,café\nZoë,30,away,12.5\nBen,25,,1200\n",
            r"holds no costs: 'Notes' \(column C\)",
        ),
        (SAME["long"].replace("cost\n", "cost\n,,min\n"), "line 2 gives the unit"),
        (",Zoë,Ben\ndishes,30,25\ncafé,12.5,1200\n", "--no-transpose"),
        (",agent,dishes,café\n0,Zoë,30,12.5\n1,Ben,25,1200\n", "column A only numbers the rows"),
        ("2025\n" + CLEAN, "starts at line 2"),
        ("agent,dishes,café\nZoë,-30,−12.5\nBen,-25,-1200\n", "utilities"),
    ],
)
def test_a_reading_that_involves_a_choice_is_announced(costs, source, notice):
    with pytest.warns(Notice, match=f"input.txt: .*{notice}"):
        assert costs(source) == COSTS


@pytest.mark.parametrize(
    ("source", "option", "value", "expected"),
    [
        ('agent,a\nZ,"1,234"', "decimal", "point", {"Z": {"a": 1234}}),
        ("agent;a\nZ;1,234", "decimal", "comma", {"Z": {"a": "617/500"}}),
        ("agent;a;b\nZ;1.234;2,5", "decimal", "comma", {"Z": {"a": 1234, "b": "5/2"}}),
        ('agent,a,b\nZ,"1,234",2.5', "decimal", "point", {"Z": {"a": 1234, "b": "5/2"}}),
        ("agent,a,Total (min)\nZ,1,1\nTOTAL:,1,", "totals", "drop", {"Z": {"a": 1}}),
        ("agent,a\nZ,1\nTotal,2", "totals", "keep", {"Z": {"a": 1}, "Total": {"a": 2}}),
        ("agent,item,cost\nZ,a,1\nTotal,,1", "totals", "drop", {"Z": {"a": 1}}),
        ("agent,посуда\nЗоя,1".encode("cp1251"), "encoding", "cp1251", {"Зоя": {"посуда": 1}}),
        ("agent,洗碗\n王,1".encode("gbk"), "encoding", "gbk", {"王": {"洗碗": 1}}),
        ("agent,a\nŁukasz,1".encode("cp1250"), "encoding", "cp1250", {"Łukasz": {"a": 1}}),
    ],
)
def test_an_ambiguity_names_the_option_that_settles_it(costs, refusal, source, option, value, expected):
    assert f"--{option}" in refusal(source)
    assert costs(source, **{option: value}) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("agent,a,b\nZ,1.234,2", {"Z": {"a": "617/500", "b": 2}}),
        ("agent;a;b\nZ;1,234;2,5", {"Z": {"a": "617/500", "b": "5/2"}}),
        ("agent;a\nZ;0,125", {"Z": {"a": "1/8"}}),
        ("agent,101,102\n7,1,2", {"7": {"101": 1, "102": 2}}),
        (",0,1\n0,5,6", {"0": {"0": 5, "1": 6}}),
        ("1,2\n3,4", {"a1": {"e1": 1, "e2": 2}, "a2": {"e1": 3, "e2": 4}}),
        ("1 2\n3 4", {"a1": {"e1": 1, "e2": 2}, "a2": {"e1": 3, "e2": 4}}),
        ("agent,job,team\nZ,1,2", {"Z": {"job": 1, "team": 2}}),
        ("Rota,a,b\nZ,1,2\nTeam,3,4", {"Z": {"a": 1, "b": 2}, "Team": {"a": 3, "b": 4}}),
        ('agent,"a, b"\n"Z\nY",1000000000000000001', {"Z\nY": {"a, b": 10**18 + 1}}),
        ("agent\nAnn Lee\nBo", {"Ann Lee": {}, "Bo": {}}),
        ("item,Ann,Bo", {"Ann": {}, "Bo": {}}),
    ],
)
def test_tables_that_could_be_misread(costs, source, expected):
    assert costs(source) == expected


def test_transpose_overrides_the_corner(costs):
    assert costs(",Z,Y\na,1,2", transpose=True) == {"Z": {"a": 1}, "Y": {"a": 2}}
    assert costs("item,Z\na,1", transpose=True) == {"Z": {"a": 1}}
    assert costs("item,a\nZ,1", transpose=False) == {"Z": {"a": 1}}
    assert costs("1,2\n3,4", transpose=True)["a1"] == {"e1": 1, "e2": 3}


def test_a_list_of_chores_is_shared_among_identical_agents(costs):
    assert costs("chore,minutes\na,5\nb,7", agents=2) == {"a1": {"a": 5, "b": 7}, "a2": {"a": 5, "b": 7}}


@pytest.mark.parametrize(
    "source",
    [
        "agent,a,b,capacity,speeds\nA,1,2,,\nB,3,4,5,\nC,5,6,,2 1.5",
        'Agent,KIND,a,b,Capacity (kg),Speeds\nA,Additive,1,2,,\nB,Bin Packing,3,4,5,\nC,,5,6,,"2,1.5"',
        'agent;a;b;capacity;speeds\nA;1;2;;\nB;3;4;5;\nC;5;6;;"2;1,5"',
        "item,A,B,C\na,1,3,5\nb,2,4,6\ncapacity,,5,\nspeeds,,,[2|3/2]",
        "agent,item,size,capacity,speeds\nA,a,1\nA,b,2\nB,a,3,5\nB,b,4,5\nC,a,5\nC,b,6,,2;1.5",
    ],
)
def test_kinds_mix_in_one_table(read, source):
    assert read(source)["agents"] == [
        {"name": "A", "kind": "additive", "sizes": [1, 2]},
        {"name": "B", "kind": "bin-packing", "sizes": [3, 4], "capacity": 5},
        {"name": "C", "kind": "job-scheduling", "sizes": [5, 6], "speeds": [2, "3/2"]},
    ]


def test_a_comma_among_speeds(read, refusal):
    assert read('agent,a,speeds\nZ,1,"2,1"')["agents"][0]["speeds"] == [2, 1]
    assert read("agent;a;speeds\nZ;1,5;2,5")["agents"][0]["speeds"] == ["5/2"]
    assert "ambiguous" in refusal("agent;a;speeds\nZ;1;2,5")
    assert "ambiguous" in refusal('agent,a,speeds\nZ,1,"1,500"')


@pytest.mark.parametrize(
    ("source", "place", "cause"),
    [
        ("agent,a,b\nZ,1,2\n\nY,,2", "line 4, column B", "empty"),
        ("agent,a,b\nZ,1", "line 2, column C", "empty"),
        ("agent,a,b\nZ,,\nY,1,2", "line 2, column B", "empty"),
        (",a,b\nZ,tbd,tbd\nY,1,2", "line 2, column B", "'tbd' is not a finite number"),
        ("item,Z,Y\na,1,2\nb,?,3", "line 3, column B", "'?' is not a finite number"),
        ("agent,a\nZ,10²", "line 2, column B", "not a finite number"),
        ("agent,a\nZ,1e999999999", "line 2, column B", "limit"),
        ("agent,a,b\nZ,1,234,5\nY,1,2", "line 2, column D", "1,234"),
        ("agent,a,b\nZ,1,-2", "line 2, column C", "mixed signs"),
        ("agent,a,a\nZ,1,2", "line 1, column C", "repeated from line 1, column B"),
        ("agent,a\nZ,1\nZ ,2", "line 3, column A", "repeated"),
        ("agent,a\nZ,1\n,2", "line 3, column A", "no name"),
        ("agent,a,capacity\nZ,1,5\nY,6,5", "line 3, column B", "above the bin's capacity"),
        ("agent,a,capcity\nZ,1,5", "line 1, column C", "did you mean 'capacity'"),
        ("agent,a,speeds\nZ,1,2 0", "line 2", "not positive"),
        ("agent,a,kind\nZ,1,bin-packing", "line 2", "needs her capacity"),
        ("agent,a,capacity,speeds\nZ,1,2,3", "line 2, column D", "takes no speeds"),
        ("agent,a,kind\nZ,1,aditive", "line 2, column C", "did you mean 'additive'"),
        ("agent,a,kind\nZ,1,coverage", "line 2, column C", "JSON"),
        ("agent,a,b\n,min,h\nZ,1,2", "line 2", "units"),
        ("Z,1,2\nY,3,4", "line 1", "header is missing"),
        ("dishes,bins\n1,2\n3,4", "line 1, column A", "no column holds the names"),
        ("agent,a,b", "line 1", "nothing follows"),
        ('agent,a,notes\nZ,1,"oops\nY,2,', "line 2", "never closed"),
        ("agent,item,cost\nZ,a,1\nZ,a,2", "line 3", "repeated from line 2"),
        ("agent,item,cost\nZ,a,1\nZ,a,1\nY,a,1", "line 3", "repeated from line 2"),
        ("agent,item,cost\nZ,a,1\nZ,b,1\nY,a,1", "line 4", "no cost for 'b'"),
        ("agent,item,cost\nZ,dishes,1\nY,dihses,1", "line 3", "did you mean 'dihses' and 'dishes'"),
        ("agent,item,cost\nZoe,a,1\nzoe,b,1", "line 3", "did you mean 'Zoe' and 'zoe'"),
        ("agent,item,cost,capacity\nZ,a,1,5\nZ,b,1,6", "line 3, column D", "another capacity"),
        ("agent,item,cost,size\nZ,a,1,2", "line 1", "exactly one"),
        ("agent,item\nZ,a", "line 1", "it is a plan, and holds no costs"),
        ("just some words", "", "not JSON, a benchmark file or a table"),
        (" \n", "", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "", "neither text nor"),
    ],
)
def test_a_refusal_names_the_file_the_place_and_the_cause(refusal, source, place, cause):
    message = refusal(source)
    assert "input.txt: " in message and place in message and cause in message


@pytest.mark.parametrize(
    "options",
    [
        {"agents": 0},
        {"agents": 3},
        {"decimal": "x"},
        {"totals": "x"},
        {"encoding": "x"},
        {"encoding": "ascii"},
        {"encoding": "zlib"},
        {"sheet": "x"},
        {"select": "x"},
        {"transpose": "no"},
    ],
)
def test_a_bad_option_is_named(refusal, options):
    assert next(iter(options)) in refusal(CLEAN, **options)
