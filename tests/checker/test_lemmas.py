"""Clauses with linear lemmas, over whole and real unknowns."""

from collections import Counter
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from checker.branching import NoProofError, refute_program
from chorecert_certificates import InputError, InvalidProofError, check
from chorecert_certificates.limits import Budget
from chorecert_certificates.rules.lemmas import is_lemma, replay_with_lemmas
from chorecert_encodings.cnf import Cnf
from chorecert_encodings.program import Inequality, Program

X, Y = 0, 1


def program_of(uppers, rows, is_whole=True):
    program = Program(is_whole=is_whole)
    program.take(uppers)
    for terms, bound in rows:
        program.add(terms, bound)
    return program


def random_row(random, unknowns):
    some = random.sample(range(unknowns), random.randint(1, unknowns))
    return Inequality({unknown: random.randint(-3, 3) for unknown in some}, random.randint(-3, 4))


def excess(row, point):
    terms, bound = row
    return sum(coefficient * point[unknown] for unknown, coefficient in terms.items()) - bound


@pytest.mark.parametrize("is_whole", [True, False])
def test_a_lemma_is_accepted_exactly_when_its_sum_has_no_solution(is_whole):
    random, verdicts = Random(0), Counter()
    for _ in range(400):
        uppers = random.choices(range(3), k=2)
        program = program_of(uppers, [random_row(random, 2) for _ in range(2)], is_whole)
        meanings = {2: random_row(random, 2), 3: random_row(random, 2)}
        literals = {each * random.choice([1, -1]): random.randint(1, 3) for each in meanings}
        rows = {row: random.randint(1, 3) for row in random.sample(range(2), random.randint(0, 2))}
        accepted = is_lemma(program, meanings, literals, rows, Budget())
        verdicts[accepted] += 1
        has_solution = False
        steps = 1 if is_whole else 3
        for point in product(*([Fraction(k, steps) for k in range(upper * steps + 1)] for upper in uppers)):
            total = sum(multiplier * excess(program.rows[row], point) for row, multiplier in rows.items())
            for literal, multiplier in literals.items():
                over = excess(meanings[abs(literal)], point)
                total += multiplier * (over if literal < 0 else is_whole - over)
            is_strict = not is_whole and max(literals) > 0
            has_solution |= total < 0 or (total == 0 and not is_strict)
            if accepted and all(excess(row, point) <= 0 for row in program.rows):
                assert any((excess(meanings[abs(each)], point) <= 0) == (each > 0) for each in literals)
        assert accepted != has_solution
    assert min(verdicts[True], verdicts[False]) > 80


@pytest.mark.parametrize(
    ("literals", "if_whole", "if_real"),
    [
        pytest.param({2: 1, 3: 1}, True, False, id="x <= 0 or x >= 1"),
        pytest.param({-2: 1, -3: 1}, True, True, id="not both x <= 0 and x >= 1"),
        pytest.param({2: 1, 4: 1}, True, True, id="x <= 0 or x >= 0"),
        pytest.param({-2: 1, -4: 1}, False, False, id="not both x <= 0 and x >= 0"),
        pytest.param({4: 1}, True, True, id="x >= 0"),
        pytest.param({5: 1}, False, False, id="x <= 1000, though it has no upper bound"),
        pytest.param({6: 1}, True, True, id="y <= 2, its upper bound"),
        pytest.param({-6: 1}, False, False, id="y > 2"),
        pytest.param({}, False, False, id="the empty clause, from nothing"),
    ],
)
def test_lemmas_at_the_edge(literals, if_whole, if_real):
    rows = [({X: 1}, 0), ({X: -1}, -1), ({X: -1}, 0), ({X: 1}, 1000), ({Y: 1}, 2)]
    meanings = {variable: Inequality(*row) for variable, row in enumerate(rows, 2)}
    for is_whole, expected in ((True, if_whole), (False, if_real)):
        assert is_lemma(program_of([None, 2], [], is_whole), meanings, literals, {}, Budget()) == expected


def test_a_program_is_refuted_exactly_when_it_has_no_solution():
    random, verdicts = Random(1), Counter()
    for _ in range(300):
        uppers, rows = random.choices(range(1, 4), k=3), [random_row(random, 3) for _ in range(4)]
        points = product(*(range(upper + 1) for upper in uppers))
        has_solution = any(all(excess(row, point) <= 0 for row in rows) for point in points)
        verdicts[has_solution] += 1
        if not has_solution:
            replay_with_lemmas(Cnf(), {}, program_of(uppers, rows), refute_program(uppers, rows), Budget())
            continue
        with pytest.raises((NoProofError, InvalidProofError)):
            forged = refute_program(uppers, rows, margin=0)
            replay_with_lemmas(Cnf(), {}, program_of(uppers, rows), forged, Budget())
    assert min(verdicts.values()) > 60


HALF = [({X: 2}, 1), ({X: -2}, -1)]  # 2x = 1
BRANCH = {
    "inequalities": [[[X], [1], 0]],
    "lemmas": [[[2], [2], [0], [1]], [[-2], [2], [1], [1]]],
    "steps": [[[], [2, 3]]],
}


def test_branching_needs_whole_unknowns():
    replay_with_lemmas(Cnf(), {}, program_of([None], HALF), BRANCH, Budget())
    with pytest.raises(InvalidProofError, match="no contradiction"):
        replay_with_lemmas(Cnf(), {}, program_of([None], HALF, is_whole=False), BRANCH, Budget())


def test_lemmas_join_a_formula_that_has_variables_of_its_own():
    """Over the reals, x + y <= 2 rules out x > 1 with y >= 1."""

    def replay(lemma):
        cnf = Cnf()
        small, large, plain = cnf.fresh(), cnf.fresh(), cnf.fresh()
        for literal in (-small, large, plain):
            cnf.add(literal)
        meanings = {small: Inequality({X: 1}, 1), large: Inequality({Y: -1}, -1)}
        program = program_of([None, None], [({X: 1, Y: 1}, 2)], is_whole=False)
        proof = {"inequalities": [], "lemmas": [lemma], "steps": [[[], [2, 3, 5]]]}
        replay_with_lemmas(cnf, meanings, program, proof, Budget())

    replay([[2, -3], [1, 1], [0], [1]])
    with pytest.raises(InvalidProofError, match="no inequality"):
        replay([[2, -3, -4], [1, 1, 1], [0], [1]])


@pytest.mark.parametrize(
    ("lemma", "error", "message"),
    [
        ([[2], [2], [0], [2]], InvalidProofError, "no contradiction"),
        ([[], [], [0, 1], [1, 1]], InvalidProofError, "no contradiction"),
        ([[2, -1], [2, 1], [0], [1]], InvalidProofError, "no inequality"),
        ([[2, 0], [2, 1], [0], [1]], InvalidProofError, "no inequality"),
        ([[2, 2], [2, 2], [0], [1]], InvalidProofError, "repeated"),
        ([[2], [2], [0, 0], [1, 1]], InvalidProofError, "repeated"),
        ([[3], [2], [0], [1]], InputError, "from -2 to 2"),
        ([[2], [2], [2], [1]], InputError, "from 0 to 1"),
        ([[2], [2], [-1], [1]], InputError, "from 0 to 1"),
        ([[2], [0], [0], [1]], InputError, "from 1 to"),
        ([[], [], [0], [-1]], InputError, "from 1 to"),
        ([[2], [], [0], [1]], InputError, "give 1"),
    ],
)
def test_a_faulty_lemma_is_refused(lemma, error, message):
    proof = BRANCH | {"lemmas": [*BRANCH["lemmas"], lemma]}
    with pytest.raises(error, match=message):
        replay_with_lemmas(Cnf(), {}, program_of([1], HALF), proof, Budget())


def shifts_for_seven_with_four_each(m):
    items = [str(item) for item in range(m)]
    agents = [{"name": name, "kind": "additive", "sizes": [1] * m} for name in "ABCDEFG"]
    rules = [{"name": "four each", "amounts": dict.fromkeys(items, 1), "at_most": 4}]
    rows = [1, *range(3, 23, 3)]  # All shifts are given out, and each agent keeps the rule.
    refutation = {"rule": "lemmas", "types": [list(range(m))], "weights": [0], "ordered": []}
    refutation |= {"inequalities": [], "lemmas": [[[], [], rows, [1] * 8]], "steps": [[[], [2]]]}
    return {
        "format": "chorecert/3",
        "instance": {"items": items, "agents": agents, "rules": rules},
        "claim": {"kind": "conflict", "notion": "prop", "shares": {}, "rules": ["four each"], "cannot": {}},
        "proof": {"bounds": [], "refutation": refutation},
    }


def test_a_pigeonhole_is_one_lemma():
    assert "no allocation is allowed" in check(shifts_for_seven_with_four_each(29))
    with pytest.raises(InvalidProofError, match="no contradiction"):
        check(shifts_for_seven_with_four_each(28))
