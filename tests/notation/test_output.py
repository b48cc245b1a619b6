import pytest
from hypothesis import given
from hypothesis import strategies as st

from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OreRing
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.algebra.word import Word
from dcc_core.errors import InvalidInput
from dcc_core.notation.parser.parse import parse_word
from dcc_core.notation.roles import MESSAGE
from tests.support import examples, vectors

DECODING = vectors("decoding")
RINGS = [OreRing(Derivation(RationalFunctionField(q))) for q in (2, 11, 257, 8, 25)]
F = RINGS[1].field
seeded = examples(150)


@pytest.mark.parametrize("vector", DECODING, ids=lambda vector: str(vector["code"]["q"]))
def test_text_is_spelled_as_sagemath_prints_it(vector):
    field = RationalFunctionField(vector["code"]["q"])
    printed = [vector["gamma"], *vector["generator"]]
    for case in vector["cases"]:
        printed += case["message"] + case["codeword"] + case["received"] + case["error"]
    assert [str(field(text)) for text in printed] == printed


def test_latex():
    field = RationalFunctionField(9)
    assert field("((a+1)z^2 + a)/z^10").latex() == r"\frac{\left(a + 1\right) z^{2} + a}{z^{10}}"
    assert RINGS[1]([1, "(z+1)/z", "z+1"]).latex() == (
        r"\left(z + 1\right) x^{2} + \frac{z + 1}{z} x + 1"
    )
    assert Matrix(F, [[1, "z"], [0, 2]]).latex() == (
        r"\left(\begin{array}{cc} 1 & z \\ 0 & 2 \end{array}\right)"
    )


def test_a_matrix_prints_as_aligned_rows():
    assert str(Matrix(F, [[1, "z^2"], ["1/z", 2]])) == "[[  1, z^2],\n [1/z,   2]]"


@st.composite
def words(draw):
    ring = draw(st.sampled_from(RINGS))
    field = ring.field
    polynomials = st.lists(st.integers(0, field.q - 1), max_size=5).map(field.polynomial)
    fractions = st.builds(lambda f, g: f / g if g else f, polynomials, polynomials)
    symbols = draw(st.lists(fractions, min_size=1, max_size=4))
    return ring, Word(field, symbols, draw(st.sets(st.integers(0, len(symbols) - 1), max_size=1)))


@seeded
@given(words(), st.sampled_from([str, lambda value: value.latex()]))
def test_whatever_is_written_reads_back(ring_and_word, write):
    ring, word = ring_and_word
    assert [ring.field(write(symbol)) for symbol in word] == list(word)
    assert ring(write(ring(word))) == ring(word)
    expected = [None if j in word.erasures else symbol for j, symbol in enumerate(word)]
    assert parse_word(ring.field, write(word), len(word)) == expected
    assert parse_word(ring.field, write(Matrix(ring.field, [list(word)])), len(word)) == list(word)
    if ring(word).degree > 0:
        assert parse_word(ring.field, write(ring(word)), len(word)) == list(word)


def combined(pairs):
    def binary(left, sign, right):
        method = {"+": "__add__", "-": "__sub__", "*": "__mul__", "/": "__truediv__"}[sign]
        if sign == "/" and not right[1]:
            return left
        return f"({left[0]}){sign}({right[0]})", getattr(left[1], method)(right[1])

    def power(base, exponent):
        return (f"({base[0]})^{exponent}", base[1] ** exponent) if base[1] else base

    return st.builds(binary, pairs, st.sampled_from("+-*/"), pairs) | st.builds(
        power, pairs, st.integers(-3, 3)
    )


@seeded
@given(
    st.recursive(
        st.sampled_from([("z", F.z), ("3", F(3)), ("z+1", F.z + 1), ("-z^2+1", 1 - F.z**2)]),
        combined,
        max_leaves=12,
    )
)
def test_an_expression_has_the_value_of_its_tree(pair):
    assert F(pair[0]) == pair[1]


PIECES = [*"zxa0129+-*/^()[]{},;?.$&\"' \n\t²⁻=≡∈#", "**", r"\frac", r"\left", "\\\\", "Matrix("]


@pytest.mark.slow
@examples(1500)
@given(st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=6))
@pytest.mark.filterwarnings("ignore::dcc_core.InputWarning")
def test_any_text_is_read_or_refused_with_a_place(text):
    ring = RINGS[4]
    for read in (ring.field, ring, lambda text: parse_word(ring.field, text, 2, MESSAGE)):
        try:
            read(text)
        except InvalidInput as error:
            position = error.position
        else:
            position = 0
        assert 0 <= position <= len(text)
