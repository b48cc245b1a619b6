"""The locator that interleaved words share, against its theorem and a search of all supports."""

from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st
from sympy import GF
from sympy.polys.matrices import DomainMatrix

from dcc_core.algebra.reed_solomon.interleaved import InterleavedWords
from tests.support import examples


def rank(p, rows):
    return DomainMatrix.from_list(rows, GF(p)).rank() if rows else 0


def damage(random, p, length, checks):
    """Locators, erasures, errors of a random rank by position, and the syndromes."""
    locators, words = random.sample(range(p), length), random.randint(1, 9)
    touched = random.sample(range(length), random.randint(0, min(length, checks + 1)))
    erasures = touched[: random.choice([0, 0, 1, 2, checks])]
    span = [[random.randrange(p) for _ in range(words)] for _ in range(random.randint(1, words))]
    errors = {}
    for j in touched:
        factors = [random.randrange(p) for _ in span]
        errors[j] = [sum(map(int.__mul__, factors, word)) % p for word in zip(*span, strict=True)]
    syndromes = [
        [sum(locators[j] ** i * errors[j][w] for j in touched) % p for w in range(words)]
        for i in range(checks)
    ]
    wrong = {j: error for j, error in errors.items() if any(error) and j not in erasures}
    return locators, erasures, wrong, syndromes


@examples(300)
@given(st.sampled_from([2, 3, 11, 131, 257]), st.randoms(use_true_random=True))
def test_the_rank_bound_is_met(p, random):
    length = random.randint(2, min(p, 14))
    checks = random.randint(1, length - 1)
    locators, erasures, wrong, syndromes = damage(random, p, length, checks)
    found = InterleavedWords(p, locators, syndromes, erasures).wrong_positions()
    if 2 * len(wrong) + len(erasures) < checks + rank(p, list(wrong.values())):
        assert found == tuple(sorted(wrong))
    else:
        assert found is None or len(found) <= len(wrong)


@examples(300)
@given(st.sampled_from([5, 7]), st.randoms(use_true_random=True))
def test_an_answer_is_the_only_one_so_small(p, random):
    checks = random.randint(2, p - 1)
    locators, erasures, _, syndromes = damage(random, p, p, checks)
    found = InterleavedWords(p, locators, syndromes, erasures).wrong_positions()

    def explains(support):
        columns = [[locators[j] ** i % p for i in range(checks)] for j in (*support, *erasures)]
        return rank(p, [*columns, *map(list, zip(*syndromes, strict=True))]) == rank(p, columns)

    if found is not None:
        others = [j for j in range(p) if j not in erasures]
        assert list(filter(explains, combinations(others, len(found)))) == [found]


def test_more_erasures_than_checks_give_no_answer():
    assert InterleavedWords(7, range(7), [[0], [0]], [1, 2, 3]).wrong_positions() is None
    assert InterleavedWords(7, range(7), [[1], [5]], [1, 2]).wrong_positions() == ()
