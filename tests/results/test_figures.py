from fractions import Fraction as F
from math import inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chorecert import Interval
from chorecert.results.figures import Decimals, ratio_figure, styles
from chorecert.results.verdicts import at_worst

NUMBERS = st.fractions(0, 10**7) | st.fractions(F(99, 100), F(101, 100))


def exactly(value):
    return Interval(F(value), F(value))


@pytest.mark.parametrize(
    ("values", "shown"),
    [
        ([3, 40], ["3", "40"]),
        ([3, "25/4"], ["3.00", "6.25"]),
        (["7/3", 2], ["2.33", "2.00"]),
        (["70.513712345678901234", "0.125"], ["70.514", "0.125"]),
        (["1/3000", 1], ["0.000333", "1.000000"]),
        (["1e-30", 0], ["≈1e-30", "0.000000000"]),
        ([10**50], ["≈1e+50"]),
    ],
)
def test_a_column_has_one_style(values, shown):
    column = [*map(exactly, values)]
    assert [*map(styles([column])[0].figure, column)] == shown


@pytest.mark.parametrize(
    ("ratio", "shown"),
    [
        ("44/43", "44/43 (1.023)"),
        ("3/2", "1.5"),
        ("12345/12344", "1.0001"),
        ("1.0000026", "1.000003"),
        (1 + F(3, 10**8), "just over 1"),
        ("123456/654321", "0.189"),
    ],
)
def test_a_ratio_has_its_fraction_only_if_that_is_short(ratio, shown):
    assert ratio_figure(exactly(ratio)) == shown


def test_a_ratio_within_a_millionth_of_1_says_so():
    assert ratio_figure(Interval(F(1), 1 + F(3, 10**8))) == "at most 1.000001"


@settings(max_examples=150)
@given(st.lists(st.tuples(NUMBERS, NUMBERS, st.booleans()), min_size=1, max_size=3))
def test_what_is_shown_is_true_and_no_ratio_above_1_reads_as_1(drawn):
    ratios = [exactly(a) if is_exact else Interval(min(a, b), max(a, b)) for a, b, is_exact in drawn]
    style = Decimals.for_ratios(ratios)
    for ratio in ratios:
        text = style.ratio(ratio).replace("at most", "0 to").replace("≈", "")
        if text == "just over 1":
            assert 1 < ratio.lower <= ratio.upper < F(1001, 1000)
            continue
        ends = [F(end) for end in text.split(" to ")]
        slack = F(1, 2 * 10**style.places) if len(ends) == 1 else F(1, 10**9)
        assert ends[0] - slack <= ratio.lower and ratio.upper <= ends[-1] + slack
        assert ends[-1] > 1 or ratio.upper <= 1


@pytest.mark.parametrize(
    ("ratio", "words"),
    [
        ("15/19", "nobody pays more than 79% of her share"),
        ("0.999", "nobody pays more than her share"),
        (1 + F(3, 10**8), "nobody pays more than one part in a million above her share"),
        ("1.0000021", "nobody pays more than 0.0003% above her share"),
        ("44/43", "nobody pays more than 2.4% above her share"),
        ("7/3", "nobody pays more than 2.34 times her share"),
    ],
)
def test_the_worst_ratio_in_words_is_rounded_up(ratio, words):
    assert at_worst(exactly(ratio)) == words


def test_an_infinite_ratio_is_told_from_an_unknown_one():
    assert "share is 0" in at_worst(Interval(inf, inf))
    assert "no bound" in at_worst(Interval())
