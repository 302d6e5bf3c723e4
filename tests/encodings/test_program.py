"""The program of a question with rules, against the specification and against its meaning."""

from collections import Counter
from fractions import Fraction
from itertools import combinations
from random import Random

from brute_force import Truth
from checker import specification
from checker.branching import NoProofError, refute_program
from checker.drawing import tiny_instance
from checker.proving import Prover, random_types
from chorecert_certificates.containers import Limit
from chorecert_certificates.instance import parse_instance
from chorecert_certificates.limits import Budget
from chorecert_certificates.question import Question, Taker


class Case:
    """Is there an allowed allocation that costs each agent at most one limit?"""

    def __init__(self, random):
        self.data, self.limit = tiny_instance(random, has_rules=True), Fraction(random.choice([1, 2, 5, 20]))
        instance = parse_instance(self.data)
        takers = [Taker.of(agent, Limit(self.limit)) for agent in instance.agents]
        self.items, self.question = instance.everything, Question.of(instance.everything, takers, Budget())
        prover = Prover(self.data, random)
        self.specified = [prover.taker(*each, self.limit, strict=False) for each in prover.agents.items()]
        pairs = combinations(range(len(takers)), 2)
        self.ordered = [pair for pair in pairs if self.question.are_alike(*pair)]

    def program(self, types, weights):
        program = self.question.program(types, Budget())
        for one, other in self.ordered:
            program.order(program.bundles[one], program.bundles[other], weights)
        return program

    def fits(self):
        truth = Truth(self.data)
        return any(max(truth.cost(*each) for each in x.items()) <= self.limit for x in truth.allocations())


def has_solution(program):
    try:
        refute_program(program.uppers, program.rows)
    except NoProofError:
        return True
    return False


def without_zeros(rows):
    return [({unknown: each for unknown, each in terms.items() if each}, bound) for terms, bound in rows]


def test_it_is_as_specified():
    random, ordered = Random(0), 0
    for _ in range(300):
        case = Case(random)
        types = random_types(case.items, random)
        weights = random.choices(range(4), k=len(types))
        program = case.program(types, weights)
        specified = specification.Program(case.specified, types, weights, case.ordered)
        assert program.uppers == specified.uppers
        assert without_zeros(program.rows) == without_zeros(specified.rows)
        for one, other in combinations(range(len(case.specified)), 2):
            expected = specification.are_exchangeable(case.specified[one], case.specified[other])
            assert ((one, other) in case.ordered) == expected
        ordered += bool(case.ordered)
    assert ordered > 10


def test_it_has_a_solution_exactly_when_the_items_fit_if_each_is_a_type():
    random, answers = Random(1), Counter()
    for _ in range(300):
        case = Case(random)
        program = case.program([[item] for item in case.items], random.choices(range(4), k=len(case.items)))
        assert has_solution(program) == case.fits(), case.data
        answers[case.fits()] += 1
    assert min(answers[True], answers[False]) > 80


def test_it_has_a_solution_if_the_items_fit_whatever_the_types():
    random, mixed = Random(2), 0
    for _ in range(400):
        case = Case(random)
        types = random_types(case.items, random)
        if len(types) < len(case.items) and case.fits():
            assert has_solution(case.program(types, random.choices(range(4), k=len(types)))), case.data
            mixed += 1
    assert mixed > 40
