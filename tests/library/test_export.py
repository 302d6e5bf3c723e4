"""Exported files are read back here, by PySAT and Z3, and by Debian's cadical and cvc5 if they are there."""

import gzip
import json
import re
import shutil
import subprocess
from fractions import Fraction
from random import Random

import pytest
import z3
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.solvers import Glucose4

import chorecert
from brute_force import Truth
from checker.drawing import add_rules, add_terms, random_instance
from chorecert.formats import instance_to_json
from chorecert.library.exporting.job import ExportJob, ShareQuestion
from chorecert.solving.job import Settings
from chorecert.solving.requests import make_notion
from chorecert_certificates.instance import parse_instance
from command_line import EXAMPLES, run, write
from instances import ALL_KINDS, NOTIONS, instances, teams

NO_MMS = EXAMPLES / "cases" / "additive-44-43.json"
ALPHAS, BETAS = st.sampled_from(["1", "4/5", "1/3", "0"]), st.sampled_from(["0", "0", "3/2"])
SMALL = st.one_of(
    draw(kinds, max_items=4) for draw in (instances, teams) for kinds in (ALL_KINDS, ["additive"])
)
AWKWARD = {
    "items": ["a|b", "x\n(assert false)", "\r0\np cnf 1 1", "é\u2028;\\"],
    "agents": [
        {"name": "|\n1 0\n-1 0", "kind": "coverage", "groups": ["|", "\n)", "|", "g"]},
        {"name": '") (exit', "kind": "table", "costs": [subset.bit_count() for subset in range(16)]},
        {"name": "c", "kind": "job-scheduling", "sizes": [10**30, 3, 2, "1/2"], "speeds": [1, 2]},
    ],
}


def exported(data, asked, form):
    return ExportJob(parse_instance(data), Settings(), asked, form).run_here().text


def read_clauses(text):
    lines = [line.split() for line in text.splitlines() if line[0] not in "cp"]
    assert all(line[-1] == "0" for line in lines)
    return [[*map(int, line[:-1])] for line in lines]


def read_dimacs(text):
    clauses, [(variables, count)] = read_clauses(text), re.findall(r"(?m)^p cnf (\d+) (\d+)$", text)
    assert len(clauses) == int(count) and all(0 < abs(each) <= int(variables) for c in clauses for each in c)
    return clauses


def propagation_refutes(clauses, true):
    while True:
        before = len(true)
        for clause in clauses:
            undecided = {each for each in clause if -each not in true}
            if not undecided:
                return True
            if len(undecided) == 1:
                true |= undecided
        if len(true) == before:
            return False


def assert_refutes(dimacs, drat):
    clauses, lemmas = read_dimacs(dimacs), read_clauses(drat)
    for lemma in lemmas:
        assert propagation_refutes(clauses, {-each for each in lemma})
        clauses.append(lemma)
    assert lemmas[-1] == []


def assert_hints_refute(dimacs, lrat):
    """As the strictest checkers read LRAT: every hint but the last is a new unit, and the last is false."""
    clauses = dict(enumerate(read_dimacs(dimacs), 1))
    for number, *rest in read_clauses(lrat):
        clause, (*units, conflict) = rest[: rest.index(0)], rest[rest.index(0) + 1 :]
        false = set(clause)
        for hint in units:
            [unit] = set(clauses[hint]) - false
            assert -unit not in false
            false.add(-unit)
        assert set(clauses[conflict]) <= false and number == len(clauses) + 1
        clauses[number] = clause
    assert clause == []


def assert_answer(data, asked, expected):
    dimacs, drat = exported(data, asked, "dimacs"), exported(data, asked, "drat")
    with Glucose4() as solver:
        for clause in read_dimacs(dimacs):
            solver.add_clause(clause)
        assert solver.solve() == expected
    other = z3.SimpleSolver()
    other.from_string(exported(data, asked, "smtlib"))
    assert other.check() == (z3.sat if expected else z3.unsat)
    assert (drat is None) == expected
    if drat is not None:
        assert_refutes(dimacs, drat)
        assert_hints_refute(dimacs, exported(data, asked, "lrat"))


@pytest.mark.parametrize("name", NOTIONS)
@settings(max_examples=30)
@given(SMALL, ALPHAS, BETAS)
def test_satisfiable_exactly_when_a_fair_allocation_exists(name, data, alpha, beta):
    notion = make_notion(parse_instance(data), name, alpha, beta)
    assert_answer(data, notion, Truth(data).exists(name, alpha, beta))


@settings(max_examples=30)
@given(instances(max_agents=1, max_items=5), st.integers(1, 3))
def test_the_share_question(data, d):
    share = Truth(data).mms("a1", d)
    assert_answer(data, ShareQuestion(0, d, share + Fraction(1, 1000)), True)
    if share:
        assert_answer(data, ShareQuestion(0, d, share), False)


@settings(max_examples=30)
@given(teams(max_items=4), st.data())
def test_the_share_question_on_a_team(data, draws):
    n = len(data["agents"])
    at = draws.draw(st.integers(0, n - 1))
    share = Truth(data).mms(f"a{at + 1}")
    assert_answer(data, ShareQuestion(at, n, share + Fraction(1, 10**9)), True)
    if share:
        assert_answer(data, ShareQuestion(at, n, share), False)


@pytest.mark.parametrize("seed", range(36))
def test_under_rules(seed):
    random = Random(seed)
    data = random_instance(random.randint(2, 3), random.randint(1, 4), random)
    add_terms(data, random)
    truth = Truth(add_rules(data, random))
    data = instance_to_json(chorecert.load(data))
    name, alpha = NOTIONS[seed % len(NOTIONS)], random.choice(["1", "1", "2/3"])
    assert_answer(data, make_notion(parse_instance(data), name, alpha, 0), truth.exists(name, alpha))
    share, n = truth.mms(data["agents"][0]["name"]), len(data["agents"])
    is_finite = truth.has_allocation()
    assert_answer(data, ShareQuestion(0, n, (share if is_finite else 1000) + Fraction(1, 10**9)), is_finite)
    if is_finite and share:
        assert_answer(data, ShareQuestion(0, n, share), False)


def test_under_prop1_nobody_sets_aside_an_item_that_she_cannot_do():
    agent = {"kind": "additive", "sizes": [1, 1]}
    data = {
        "items": ["x", "y"],
        "agents": [agent | {"name": "A"}, agent | {"name": "B", "cannot": ["x", "y"]}],
    }
    assert not Truth(data).exists("prop1", "1/2")
    assert_answer(data, make_notion(parse_instance(data), "prop1", "1/2"), False)


@pytest.mark.parametrize("name", ["propx", "ef1", "efx"])
@settings(max_examples=25)
@given(SMALL, ALPHAS, BETAS)
def test_the_models_are_exactly_the_fair_allocations(name, data, alpha, beta):
    text, truth = exported(data, make_notion(parse_instance(data), name, alpha, beta), "dimacs"), Truth(data)
    legend = re.findall(r'c variable (\d+): agent (".*") gets item (".*")', text)
    gets = {(json.loads(agent), json.loads(item)): int(variable) for variable, agent, item in legend}
    with Glucose4(read_dimacs(text)) as solver:
        for agent in data["agents"]:
            assert not any(solver.solve([gets[agent["name"], item]]) for item in agent.get("cannot", ()))
        for allocation in truth.allocations():
            assumed = [gets[agent, item] for agent, items in allocation.items() for item in items]
            assert solver.solve(assumed) == (not truth.wronged(allocation, name, alpha, beta))


@pytest.mark.parametrize(("tool", "extension"), [("cadical", "cnf"), ("cvc5", "smt2")])
@pytest.mark.parametrize(
    ("data", "flags", "expected"),
    [
        (None, [], "unsat"),
        (None, ["--alpha", "44/43"], "sat"),
        (None, ["--only", "a2", "--below", "43"], "unsat"),
        (AWKWARD, [], "sat"),
        (AWKWARD, ["--notion", "efx"], "sat"),
        (AWKWARD, ["--notion", "prop", "--alpha", "0"], "unsat"),
    ],
)
def test_other_tools_agree(tool, extension, data, flags, expected, tmp_path):
    if shutil.which(tool) is None:
        pytest.skip(f"{tool} is not installed")
    instance, out = write(tmp_path / "in.json", data) if data else NO_MMS, tmp_path / f"out.{extension}"
    assert run("export", instance, *flags, "--out", out).returncode == 0
    assert out.read_bytes().isascii()
    strictly = {"cadical": ["--strict", "-q", "-n"], "cvc5": ["--strict-parsing"]}[tool]
    said = subprocess.run([tool, *strictly, out], capture_output=True, text=True, timeout=100).stdout
    assert said.strip().lower() in (expected, f"s {expected}isfiable")


def test_separate_runs_give_a_formula_and_its_refutation(tmp_path):
    assert run("export", NO_MMS, "--out", tmp_path / "proof.drat.gz", "--seed", 5).returncode == 0
    assert_refutes(
        run("export", NO_MMS).stdout, gzip.decompress((tmp_path / "proof.drat.gz").read_bytes()).decode()
    )


def test_the_library_writes_lrat_by_the_extension(tmp_path):
    result = chorecert.export(NO_MMS, out=tmp_path / "proof.lrat")
    assert result and result.text == (tmp_path / "proof.lrat").read_text()
    assert_hints_refute(str(chorecert.export(NO_MMS)), result.text)
    assert not chorecert.export(NO_MMS, format="lrat", only="a1", below=44)


def test_a_satisfiable_formula_has_no_refutation(tmp_path):
    done = run("export", NO_MMS, "--alpha", 2, "--out", tmp_path / "proof.drat")
    assert (done.returncode, [*tmp_path.iterdir()]) == (1, [])
    assert "no refutation" in done.stderr


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--format", "lp"], "dimacs"),
        (["--out", "question.txt"], "give --format"),
        (["--only", "a1"], "give both"),
        (["--only", "nobody", "--below", "4"], "nobody"),
        (["--only", "a1", "--below", "0"], "--below"),
        (["--only", "a1", "--below", "4", "--alpha", "2"], "leave out"),
    ],
)
def test_bad_options(flags, message, tmp_path):
    done = run("export", NO_MMS, *flags, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_too_many_sets_to_write_out(tmp_path):
    van = {"kind": "bin-packing", "sizes": [1] * 17, "capacity": 2}
    data = {"items": [*"abcdefghijklmnopq"], "agents": [{"name": name, **van} for name in "AB"]}
    done = run("export", write(tmp_path / "in.json", data), "--notion", "ef1")
    assert done.returncode == 2 and "up to 16 items" in done.stderr
