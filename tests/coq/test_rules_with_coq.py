"""Rules, conflicts and lemmas in Coq. test_with_coq.py also sends it their samples and forgeries."""

import ast
import json
import re
from fractions import Fraction
from itertools import count
from random import Random

import pytest

from checker import samples
from checker.drawing import add_rules, add_terms, as_inequalities, random_certificate, random_instance
from checker.forging import verdict
from checker.proving import random_types
from chorecert.coq.files import claim_files
from chorecert.coq.terms import fraction, integer, listed, vector, wholes
from chorecert_certificates.containers import Limit
from chorecert_certificates.errors import InvalidProofError
from chorecert_certificates.instance import parse_instance
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question, Taker
from chorecert_certificates.rules.lemmas import is_lemma, replay_with_lemmas
from chorecert_encodings.cnf import Cnf
from chorecert_encodings.program import Inequality, Program
from coq.session import coqtop, definitions_of, is_false, unexpected
from instances import ALL_KINDS

pytestmark = [pytest.mark.coq, pytest.mark.filterwarnings("ignore:compiling the Coq library")]
HEADER = "From Chorecert Require Import Checker.\nSet Printing Depth 100000.\n"


def instance_with_rules(random, kind, agents, items):
    return as_inequalities(
        add_rules(add_terms(random_instance(agents, items, random, [kind]), random), random)
    )


def computed(text):
    """The result of each Compute, as a Python value."""
    found = re.findall(r"\s= (.*?)\s+: ", coqtop(HEADER + text), re.DOTALL)
    plain = [re.sub(r"%\w+|Some", "", each).replace(";", ",").title() for each in found]
    return [ast.literal_eval(each) for each in plain]


def test_lemmas_prove_each_claim_for_each_kind_of_cost():
    def proved_by_lemmas(cost, kind, efficiency):
        for seed in count():
            random = Random(seed)
            instance = instance_with_rules(random, cost, 2, 3)
            notion = "prop" if efficiency else "mms"
            made = random_certificate(random, instance, kind, notion, ["lemmas", "counting"], efficiency)
            part = "efficiency" if efficiency else "refutation"
            if made and '"lemmas"' in json.dumps(made["proof"].get(part)):
                return claim_files(made)

    # The samples have shares for each kind, and a conflict is the same question for all kinds.
    claims = [("best", False), ("impossible", False), ("ratio", True)]
    cases = {(cost, *claim): proved_by_lemmas(cost, *claim) for cost in ALL_KINDS for claim in claims}
    assert unexpected(cases, "accepted") == {}


def test_false_claims_and_faulty_lemmas_are_refused():
    higher, dropped = samples.load("valid/rules-shares-minimum"), samples.load("valid/rules-shares-minimum")
    higher["claim"]["shares"] = {"A": {"lower": "11", "upper": "inf"}}
    higher["proof"]["bounds"][1]["lower"] = "11"
    dropped["instance"]["rules"][0]["agents"] = ["A"]
    looser = samples.load("valid/rules-conflict-one-lemma")
    looser["instance"]["rules"][0]["at_most"] = 3
    false = {"higher share": higher, "minimum dropped for B": dropped, "looser cap": looser}
    for name in "conflict-omits-a-rule", "conflict-omits-a-bar", "ordered-unlike-agents", "ordered-both-ways":
        false[name] = samples.load(f"invalid/rules-{name}")
    assert [name for name, each in false.items() if not is_false(each)] == []

    # These claims are true, but their proofs are not valid.
    multiplier = samples.load("valid/rules-conflict-one-lemma")
    multiplier["proof"]["refutation"]["lemmas"][0][3] = [1, 2, 1]
    faulty = {"multiplier": multiplier, "counting": samples.load("invalid/rules-counting-on-a-minimum")}
    assert "accepted" not in map(verdict, faulty.values())
    assert unexpected({name: claim_files(each) for name, each in (false | faulty).items()}, "refused") == {}


def test_long_multipliers_reach_coq_unchanged():
    """The lemma needs its three multipliers to be nearly equal."""
    certificate = samples.load("valid/rules-conflict-one-lemma")
    certificate["proof"]["refutation"]["lemmas"][0][3] = [2**70, 2**70 - 1, 2**70 + 129]
    assert unexpected({"long": claim_files(certificate)}, "accepted") == {}


def test_the_program_has_pythons_unknowns_and_rows():
    random, text, expected = Random(2), "", []
    for at, kind in enumerate(ALL_KINDS * 3):
        data = instance_with_rules(random, kind, random.randint(2, 3), random.randint(2, 5))
        instance, limit = parse_instance(data), Fraction(random.randint(1, 12), 2)
        types = random_types(instance.everything, random)
        weights = random.choices(range(4), k=len(types))
        takers = [Taker.of(agent, Limit(limit, strict=True)) for agent in instance.agents]
        program = Question.of(instance.everything, takers, Budget()).program(types, Budget())
        program.order(program.bundles[0], program.bundles[1], weights)
        expected.append(
            (program.uppers, without_zeros((row.terms.items(), row.bound) for row in program.rows))
        )
        sharing = f"among_team chores (fun i => containers (cost_of chores i) (Below {fraction(limit)}))"
        plan = f"plan_for (items chores) {listed(map(wholes, types))}%N ({sharing})"
        plan += f" {wholes(weights)}%N [(0, 1)%N]"
        text += f"Module M{at}.\n{definitions_of(data)}Compute carry_out ({plan}) 0.\nEnd M{at}.\n"
    assert [(uppers, without_zeros(rows)) for uppers, rows in computed(text)] == expected


def without_zeros(rows):
    return [(sorted(term for term in terms if term[1]), bound) for terms, bound in rows]


def inequality_term(inequality):
    return f"({vector(inequality.terms.items())}, {integer(inequality.bound)}%Z)"


def program_term(program):
    uppers = listed("None" if upper is None else f"Some {upper}%Z" for upper in program.uppers)
    rows = listed(map(inequality_term, program.rows))
    return f"(LinearProgram {str(program.is_whole).lower()} {uppers} {rows})"


def lemma_term(clause, for_literals, rows, for_rows):
    literals = f"{wholes(clause)}%Z {wholes(for_literals)}%positive"
    return f"(Farkas {literals} {wholes(rows)}%N {wholes(for_rows)}%positive)"


def test_a_lemma_is_judged_as_in_python_for_whole_and_real_unknowns():
    def random_inequality():
        return Inequality({unknown: random.randint(-1, 2) for unknown in range(2)}, random.randint(-1, 2))

    random, terms, expected = Random(3), [], []
    for _ in range(60):
        uppers, row, meaning = random.choices([None, 1, 2], k=2), random_inequality(), random_inequality()
        literal, for_literal, for_row = random.choice([2, -2]), random.randint(1, 3), random.randint(1, 2)
        for is_whole in True, False:
            program = Program(is_whole=is_whole)
            program.take(uppers)
            program.add(*row)
            expected.append(is_lemma(program, {2: meaning}, {literal: for_literal}, {0: for_row}, Budget()))
            lemma = lemma_term([literal], [for_literal], [0], [for_row])
            terms.append(f"is_lemma {program_term(program)} (put 2 {inequality_term(meaning)} Leaf) {lemma}")
    assert set(zip(expected[::2], expected[1::2], strict=True)) == {
        (True, True),
        (True, False),
        (False, False),
    }
    assert computed(f"Compute {listed(terms)}.\n") == [expected]


def test_lemmas_refute_a_formula_with_given_meanings():
    """The formula says that 2x > 0 and 2x <= 1. The proof adds x <= 0, and holds only if x is whole."""
    meanings = {2: Inequality({0: 2}, 0), 3: Inequality({0: 2}, 1)}
    lemmas = [[[2, -4], [1, 2], [], []], [[-3, 4], [1, 2], [], []]]
    proof = {"inequalities": [[[0], [1], 0]], "lemmas": lemmas, "steps": [[[], [2, 3, 4, 5]]]}
    given = listed(f"({variable}%positive, {inequality_term(each)})" for variable, each in meanings.items())
    inequalities = listed([inequality_term(Inequality({0: 1}, 0))])
    clauses = listed(lemma_term(*each) for each in lemmas)
    term = f"(WithLemmas {inequalities} {clauses} [Lemma [] [2; 3; 4; 5]%positive])"
    formula = "[[TRUE]; [No 2]; [Yes 3]] 4"

    def replay(program):
        cnf = Cnf()
        cnf.add(-cnf.fresh())
        cnf.add(cnf.fresh())
        replay_with_lemmas(cnf, dict(meanings), program, proof, Budget())

    whole, real = Program(is_whole=True), Program(is_whole=False)
    text = ""
    for program in whole, real:
        program.take([None])
        text += f"Compute refutes_with_lemmas {program_term(program)} {formula} {given} {term}.\n"
    replay(whole)
    with pytest.raises(InvalidProofError, match="no contradiction"):
        replay(real)
    assert computed(text) == [True, False]
