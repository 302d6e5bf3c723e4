"""Coverage-guided fuzzing of the readers. Anything but an InputError is a fault.

    pip install atheris
    python benchmarks/campaigns/parsers.py TARGET -max_total_time=60

TARGET is instance, timings, allocation, sheet or roles. The other arguments go to libFuzzer.
"""

import io
import json
import pkgutil
import sys
import tempfile
import warnings
import zipfile
from contextlib import suppress
from fractions import Fraction
from functools import cache
from importlib import import_module
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["chorecert", "chorecert_certificates"]):
    # The readers are imported only when their form is seen, which is too late for the instrumentation.
    for reader in pkgutil.walk_packages(import_module("chorecert.formats").__path__, "chorecert.formats."):
        import_module(reader.name)
    from chorecert.formats import instance_to_json, load
    from chorecert.formats.allocations import read_allocation_content
    from chorecert.formats.instances import load_with_roles, read_content
    from chorecert.formats.options import Options
    from chorecert.formats.tables.explaining import explained, outright_options
    from chorecert.formats.tables.workbook import write_workbook
    from chorecert_certificates.errors import InputError
    from chorecert_certificates.instance import Instance, parse_instance

OPTIONS = [
    Options(),
    Options(transpose=True, totals="drop"),
    Options(decimal="comma", totals="keep", agents=2),
    Options(select="u1", encoding="cp1251"),
    Options(agents={"Ann": None, "Bo": Fraction(1, 2)}),
    Options(agents=3, cost="time", count="times"),
]
PAIR = load({"a1": {"e1": 1, "e2": 2}, "Zoë": {"e1": 2, "e2": 1}})
AGENTS = [
    {"name": "A", "kind": "bin-packing", "sizes": {"x": 0.5, "y": "7/3"}, "capacity": 3},
    {"name": "B ", "kind": "Job scheduling", "sizes": [1, 2], "speeds": [2, 1]},
    {"name": "C", "kind": "unrelated-machines", "times": [[1, 2]]},
    {"name": "D", "kind": "coverage", "groups": ["g", ["g", "h"]], "weights": {"g": 2}},
    {"name": "E", "kind": "table", "costs": [0, 1, 1, 2]},
]
TEAM = {
    "items": ["x", "y"],
    "sizes": [1, 2],
    "counts": {"x": 2},
    "assigned": {"x #1": "A"},
    "agents": [
        {"name": "A", "kind": "job-scheduling", "speeds": {"m": 2}, "entitlement": 0.5, "cannot": ["y"]},
        {"name": "B", "like": "A"},
    ],
}
SEEDS = {
    "instance": [
        *(json.dumps({"items": ["x", "y"], "agents": [agent]}) for agent in AGENTS),
        '{"A": {"x": -1, "y": -2.5}, "B": {"x": 0, "y": -1}}',
        '{"valuations": [[1, 2], [3, 4]]}',
        'Rota\n\nagent,a,b,capacity,speeds,kind,notes\nA,1,2,3,,,x\nB,"1,234.5",2,,2 1,job-scheduling,\n',
        "sep=;\nchore;A;Zoë;Total\n;h;h\na;1,5;2;3,5\nb;1.234;1;2\n",
        "agent\titem\tcost\tcapacity\nA\tx\t1\t5\nA\ty\t2\nB\tx\t1\nB\ty\t3\n",
        ",a,agent\n0,1,A\n1,2,B\n",
        "1,2\n3,4\n",
        "p p_cmax 3 2\n5 4 3 0\n",
        "2\n10\n6 2\n3 1\n",
        "2\nu1\n10 2 1\n6\n3\nu2\n10 1 1\n4.5\n",
        "2 2 1\n2\n0 9 1 3\n0 4 1 8\n",
        "2 2 0\n5.5\n2\n4\n7\n",
        "2\n3\n5\n4\n3\n",
        json.dumps(TEAM),
        "Room,Duty,times,owner,Ann,Bo\nHall,,,,,\n,a,2,Bo,1,2\n,b,1,,x,3\n,FTE,,,50%,1\n",
        "person,task,time,FTE,times\nAnn,a,1,0.5,2\nAnn,b,x,,1\nBo,a,2,1,2\nBo,b,3,1,1\n",
        "chore,Ann,Bo,Both\na,3,4,7\nb,5,999,1004\nc,1,2,3\nLoad,9,1005,1014\n",
        "Chore,Frequency,time,times,cannot\na,7,4,1,Ann\na,7,4,2,\nb,1,2,0,\n",
    ],
    "timings": [
        '<?xml version="1.0"?><testsuite name="s" time="99"><testcase classname="c" name="TestA" time="1.5">'
        '<skipped/></testcase>\n<testcase classname="c" name="TestA/x" time="1"/></testsuite>',
        '<!DOCTYPE t [<!ENTITY a "b">]><testcase name="&a;" time="1"/>',
        "title\na.rb:12:4.5s\nb: 20ms\nb: 1,5 min\nTotal: 3s\n",
        '{"a::x": 1.5, "a::y": 2}',
        '{"a.py": {"x": 1}, "b.py": {"y": 2}}',
        '[["a", 1], ["b", 2]]',
        '[["a", {"time": 1}], ["b", {"time": 2}]]',
        '{"results": {"v": 1, "tests": [{"name": "a", "time": 1, "x": {"n": 2}}, {"name": "b", "time": 2}]}}',
        '{"name": "a", "time": 1}\n{"name": "b", "time": 2}\n',
    ],
    "allocation": [
        '{"status": "holds", "allocation": {"a1": ["e1"], "Zoë": [1]}}',
        "agent,item\na1,e1\nZoë,e2\n",
        "a1;e1\na1;e2\n",
        "Task,times,Owner\ne1,1,a1\ne2,1,zoë\n",
        '[{"agent": "a1", "item": "e1", "size": 1}, {"agent": "a1", "item": "e2", "size": 2}]',
    ],
    "roles": [
        "Week,Starts,Role,Points,Unavailable\nW1,2027-01-04,P,5,Ann\nW2,11 Jan 2027,P,5,\f"
        "column:Starts=start\nlasts:7d\nrest:12h\f"
        "Name,FTE,Leave,Carry-over,Max shifts\nAnn,1,W2,3,2\nBo,50%,2027-01-04..2027-01-05,-1,\n",
        "Date,Shift,Start,End,Ann,Bo\n13/1/27,a,7 am,19:00,1,0\n1/2/27,b,19:00,7:00,1,1\f"
        "values:1=1,0=x\nrest:0\ndates:day-first",
        "Course,Staff needed,times,owner,Slot,Hours\nA,2,2,Ann,m,3\nB,,1,,m,4\nC,1,1,,,\f"
        "agents:Ann,Bo,Cy\napart:Slot\ntogether:Slot\nvalues:=skip\nneeds:2\nat_most:3\nat_least:1",
        "paper,reviewer,bid\n1,Ann,yes\n1,Bo,no\n2,Ann,3\n\fvalues:yes=1,no=x,=2\nscores:\n"
        "column:paper=name\ncolumn:reviewer=agent",
        "id,name,max_assigned,Why? [a],Why? [b],More?\n0,Ann,1,2,x,\n1,Bo,2,1,1,no time\fcolumn:id=skip",
        "Shift,Ann,Bo\na,5,5\nb,5,5\nCarried over,10,0\nMin shifts,1,\nLeave,a,\fcolumn:Shift=keep",
    ],
    "sheet": [
        '<row><c t="str"><v>agent</v></c><c t="str"><v>a</v></c><c t="d"><v>2025-05-01</v></c></row>'
        '<row r="3"><c t="e"><v>#N/A</v></c><c r="B3"><f>1+1</f><v>2</v></c><c t="b"><v>1</v></c></row>',
        '<row><c t="str"><v>item</v></c><c><v>7</v></c></row><row><c><v>1</v></c><c><v>2.5</v></c></row>',
    ],
}


def instance(data: bytes) -> None:
    """The first byte picks the options. What is read must survive being written."""
    with suppress(InputError):
        read = read_content(data[1:], OPTIONS[sum(data[:1]) % len(OPTIONS)]).instance
        assert is_stable(read)


def roles(data: bytes) -> None:
    """A table, its options as lines of keyword:value, and perhaps a table of people, between form feeds."""
    table, lines, people, *_ = [*data[1:].split(b"\f"), b"", b""]
    keywords: dict = {}
    for line in lines.decode(errors="replace").splitlines():
        key, _, value = line.partition(":")
        if key in ("column", "apart", "together"):
            keywords.setdefault(key, []).append(value)
        elif key in ("needs", "at_most", "at_least") and value.isdecimal() and len(value) < 3:
            keywords[key] = int(value)
        elif key in ("scores", "transpose"):
            keywords[key] = not value
        elif key in ("values", "lasts", "rest", "dates", "cost", "count") or (
            key == "agents" and "," in value
        ):
            keywords[key] = value
    table_path, people_path = scratch() / "table", scratch() / "people"
    table_path.write_bytes(table)
    people_path.write_bytes(people)
    with suppress(InputError):
        loaded = load_with_roles(table_path, people=people_path if people else None, **keywords)
        assert is_stable(loaded.instance)
        outright_options(keywords, loaded.roles, loaded.people)
        assert loaded.roles is None or all(line.place for line in explained(loaded.roles))


@cache
def scratch() -> Path:
    return Path(tempfile.mkdtemp(prefix="chorecert-roles-"))


def is_stable(read) -> bool:
    try:
        return parse_instance(instance_to_json(read)) == Instance(read.items, read.agents)
    except InputError:
        return False


def allocation(data: bytes) -> None:
    with suppress(InputError):
        assert sorted(sum(read_allocation_content(data[1:], PAIR), ())) == [0, 1]


def sheet(data: bytes) -> None:
    """The rows of a sheet's XML, zipped into a sound workbook so that they get past the checksums."""
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, part in empty_workbook().items():
            archive.writestr(name, part.replace(b"<sheetData>", b"<sheetData>" + data[1:]))
    instance(data[:1] + out.getvalue())


@cache
def empty_workbook() -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(write_workbook([], "costs"))) as archive:
        return {
            name: archive.read(name).replace(b"<sheetData />", b"<sheetData></sheetData>")
            for name in archive.namelist()
        }


def main() -> None:
    targets = {
        "instance": instance,
        "timings": instance,
        "allocation": allocation,
        "sheet": sheet,
        "roles": roles,
    }
    target = targets[sys.argv[1]]
    warnings.simplefilter("ignore")
    corpus = Path(tempfile.mkdtemp(prefix="chorecert-corpus-"))
    for at, seed in enumerate(SEEDS[sys.argv[1]]):
        (corpus / str(at)).write_bytes(b"\0" + seed.encode())
    defaults = ["-seed=1", "-max_len=400", f"-artifact_prefix={corpus}/", "-print_final_stats=1"]
    atheris.Setup([sys.argv[0], str(corpus), *defaults, *sys.argv[2:]], target)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
