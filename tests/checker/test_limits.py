"""Every way to ask for much work ends at a limit. The limits are lowered here, so that they are met soon."""

import gzip
import io
from random import Random

import pytest

from checker import samples
from checker.greedy import GREEDY, additive, certificate, lemma_on_all_types, ruled, subset_sum
from chorecert_certificates import InputError, InvalidProofError, check, checker, files, limits
from chorecert_certificates.errors import LimitError
from chorecert_certificates.files import parse_json, read_bytes
from chorecert_certificates.limits import Budget
from chorecert_encodings import cnf, program


@pytest.mark.parametrize("name", GREEDY)
def test_a_greedy_certificate_is_refused(name, monkeypatch):
    monkeypatch.setattr(limits, "FREE_STEPS", 100_000)
    monkeypatch.setattr(limits, "STEPS_A_VALUE", 0)
    monkeypatch.setattr(cnf, "MAX_CLAUSES", 20_000)
    with pytest.raises(LimitError, match=r"pass(es)? the limit of"):
        check(GREEDY[name]())


def test_a_huge_pool_is_refused_at_the_real_limits():
    with pytest.raises(LimitError, match="2,000,000 states"):
        check(GREEDY["pool of patterns"]())


def test_the_sum_of_a_lemma_counts_as_memory(monkeypatch):
    monkeypatch.setattr(limits, "MAX_STATES", 10_000)
    with pytest.raises(InvalidProofError, match="no contradiction"):
        check(lemma_on_all_types(30, 30, 1))
    with pytest.raises(LimitError, match="10,000 states"):
        check(lemma_on_all_types(30, 30, 10**3999))


def test_a_program_has_a_limit_on_its_size(monkeypatch):
    monkeypatch.setattr(program, "MAX_TERMS", 3000)
    with pytest.raises(LimitError, match="3,000 terms"):
        check(ruled(additive([1] * 30), 30, 30))


def test_rules_are_taken_up_to_their_limit():
    def without_bounds(agents):
        return ruled(additive([1] * 3000), 3000, agents, counted=3000) | {"proof": {"bounds": []}}

    assert check(without_bounds(1000)).startswith("For 1000 agents and 3000 items under 1 rule")
    with pytest.raises(LimitError, match=r"rule 'cap': .* 3,000,000"):
        check(without_bounds(1001))


def test_the_budget_grows_with_the_values_up_to_a_cap():
    assert Budget({"a": [1, "x", (2,)]}).allowed == 8_000_000 + 6 * 10_000
    assert Budget([0] * 20_000).allowed == Budget().allowed == 150_000_000
    budget = Budget([])
    budget.spend(8_010_000, held=2_000_000)
    with pytest.raises(LimitError, match="8,010,000 steps"):
        budget.spend(1)


def test_the_bounds_share_one_budget(monkeypatch):
    monkeypatch.setattr(limits, "FREE_STEPS", 10_000)
    monkeypatch.setattr(limits, "STEPS_A_VALUE", 1)
    check(subset_sum(16, 12))
    with pytest.raises(LimitError, match=r"bounds\[\d+\]: .* steps"):
        check(subset_sum(16, 12, repeats=20))


@pytest.mark.parametrize(
    ("agent", "m", "n"),
    [
        (additive(["1e500"]), 1, 1),
        (additive([1, 10**500]), 2, 1),
        (additive(["0e1001"]), 1, 1),
        (additive(["1" * 5000]), 1, 1),
        (additive([f"1/{2**900}", f"1/{3**600}"]), 2, 1),
        (additive([]), 4000, 4000),
        (additive([]), 0, 100_001),
        ({"kind": "job-scheduling", "sizes": [], "speeds": [1] * 100_001}, 0, 1),
        ({"kind": "table", "costs": []}, 17, 1),
    ],
)
def test_an_instance_past_a_limit(agent, m, n):
    with pytest.raises(LimitError):
        check(certificate(agent, m, n=n))


def test_the_longest_numbers_are_taken():
    longest = certificate(additive([10**500 - 1, "1e499"]), 2)
    longest["claim"]["shares"] = {"0": {"lower": "0", "upper": "9" * 4000}}
    longest["proof"]["bounds"] = [{"agent": "0", "d": 2, "partition": [[[0]], [[1]]]}]
    assert check(longest).endswith("9" * 4000)


@pytest.mark.parametrize(
    "text", ["[" * 200_000, "9" * 5000, "1e" + "9" * 30], ids=["deep", "long", "exponent"]
)
def test_json_past_a_limit(text):
    with pytest.raises(LimitError):
        parse_json(text)


def test_a_file_may_neither_be_nor_unzip_to_more_than_its_limit(monkeypatch):
    assert read_bytes(io.BytesIO(gzip.compress(bytes(4_000_000)))) == bytes(4_000_000)
    with pytest.raises(LimitError, match="unzip it first"):
        read_bytes(io.BytesIO(gzip.compress(bytes(6_000_000))))
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 1000)
    for data in (bytes(1001), gzip.compress(bytes(1001))):
        with pytest.raises(LimitError, match="1,000 bytes; split"):
            read_bytes(io.BytesIO(data))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_file_cut_anywhere_is_malformed(pack):
    whole = pack(samples.path("valid/shares-additive-branch").read_bytes().strip())
    for end in Random(0).sample(range(len(whole)), 100):
        with pytest.raises(InputError):
            check(parse_json(read_bytes(io.BytesIO(whole[:end]))))


def test_a_file_is_read_whole_and_must_be_text():
    data = Random(0).randbytes(100_000) + bytes(5_000_000)
    assert read_bytes(io.BytesIO(data)) == read_bytes(io.BytesIO(gzip.compress(data))) == data
    with pytest.raises(InputError, match="byte 2: not UTF-8"):
        parse_json(b'["\xff"]')


def test_running_out_of_memory_is_a_refusal(monkeypatch):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr(checker, "check_bound", exhaust)
    with pytest.raises(LimitError, match="limit on memory"):
        check(samples.load("valid/fair-mms"))
