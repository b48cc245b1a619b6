import random

import pytest

from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.ore import OreRing
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.errors import InvalidInput
from dcc_core.limits import MAX_DEGREE, MAX_NESTING, MAX_TEXT_LENGTH
from dcc_core.notation.parser import cost
from dcc_core.notation.parser.parse import parse_word
from dcc_core.notation.roles import MAX_SYMBOL_DEGREE, MESSAGE

F = RationalFunctionField(11)
RING = OreRing(Derivation(F))
z = F.z

PAST_A_LIMIT = {
    "length": "1" * (MAX_TEXT_LENGTH + 1),
    "nesting": "(" * (MAX_NESTING + 1) + "z" + ")" * (MAX_NESTING + 1),
    "unclosed nesting": "(" * 1_000_000,
    "nested fractions": "\\frac{1}{" * 5000 + "z" + "}" * 5000,
    "degree": f"z^{MAX_SYMBOL_DEGREE + 1}",
    "degree in a sum": f"1 + z + z^{MAX_SYMBOL_DEGREE + 1}",
    "degree after a long text": "3/z + " * 100_000 + "z^{-1000000}",
    "negative degree": f"z^-{MAX_SYMBOL_DEGREE + 1}",
    "spread of degrees": "z^150000 + z^-150000",
    "digits of an exponent": "z^" + "9" * 100_000,
    "computed exponent": "z^(9^(9^9))",
    "monomials that add up": "z^100000*" * 50 + "z",
    "powers that add up": "(z+1)^90000*(z+2)^90000*(z+3)^90000",
    "denominators that add up": "1/(z+1)^90000 + 1/(z+2)^90000 + 1/(z+3)^90000",
    "many big powers": "+".join(["(z+1)^199999"] * 20_000),
    "many big gcds": "+".join(["(z+1)^90000/(z+2)^90000*0"] * 50),
    "endless product": "(z+1)*" * 100_000 + "z",
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_refused_before_the_work_is_done(name, monkeypatch):
    powers = []
    power = Polynomial.__pow__
    monkeypatch.setattr(Polynomial, "__pow__", lambda f, e: powers.append(e) or power(f, e))
    with pytest.raises(InvalidInput, match="limit") as refusal:
        F(PAST_A_LIMIT[name])
    assert refusal.value.position is not None
    assert len(str(refusal.value)) < 200
    assert len(powers) < 200


@pytest.mark.parametrize("typed", ["x^99999999999", "(x + z)^5000", "x^5000*(1/(z+1))"])
def test_operators_have_limits(typed):
    with pytest.raises(InvalidInput, match="limit"):
        RING(typed)


def test_a_list_is_counted_before_its_symbols_are_built():
    with pytest.raises(InvalidInput, match="limit"):
        parse_word(RING.field, "z^100000," * 200_000, 11)


def test_the_deepest_nesting_is_read():
    assert F("(" * MAX_NESTING + "z" + ")" * MAX_NESTING) == z
    assert F("\\frac{1}{" * MAX_NESTING + "z+1" + "}" * MAX_NESTING) == z + 1
    assert F("z^" + "(" * MAX_NESTING + "2" + ")" * MAX_NESTING) == z**2
    horner = "1+z*(" * MAX_NESTING + "1" + ")" * MAX_NESTING
    expected = F.polynomial([1] * (MAX_NESTING + 1))
    assert parse_word(RING.field, f"Matrix([[{horner}, 0]])", 2) == [expected, 0]


def test_long_cheap_texts_are_read():
    assert F("-" * 500_001 + "z") == -z
    assert F("1" + "0" * 500_001) == -1  # 10 is -1 modulo 11
    assert F("+".join(["z^100000"] * 100_001)) == 100_001 * z**100_000
    assert F("*".join(["(z+1)"] * 1331)) == z**1331 + 1


def test_a_dense_polynomial_at_the_limit_reads_back():
    draw = random.Random(1)
    field = RationalFunctionField(257)
    element = field.polynomial([draw.randrange(257) for _ in range(MAX_DEGREE)] + [1])
    assert field(str(element)) == element
    assert field(element.latex()) == element


def test_a_word_has_room_for_the_codeword_of_the_longest_message():
    message = z**MAX_DEGREE + 1
    assert parse_word(RING.field, str(message), 1, MESSAGE) == [message]
    assert parse_word(RING.field, str(message * z**300), 1) == [message * z**300]
    assert F("(z+1)^161051") == z**MAX_DEGREE * z**61051 + 1  # 11^5
    with pytest.raises(InvalidInput, match="100,000"):
        parse_word(RING.field, str(message * z), 1, MESSAGE)


def test_a_written_out_fraction_is_never_too_much_work(monkeypatch):
    draw = random.Random(1)
    top, bottom = (F.polynomial(draw.choices(range(11), k=2000)) for _ in range(2))
    element = top / bottom
    monkeypatch.setattr(cost, "BUDGET", 10_000)
    assert parse_word(RING.field, f"{element}, {element}", 2) == [element, element]
    with pytest.raises(InvalidInput, match="limit"):
        F(f"{element} + {element}")


def test_queued_work_gives_the_same_values_and_refusals(monkeypatch):
    monkeypatch.setattr(cost, "AT_ONCE", 0)
    assert F("((z+1)/(z+2) - 1/z)^-2") == ((z + 1) / (z + 2) - 1 / z) ** -2
    with pytest.raises(ZeroDivisionError) as refusal:
        F("z + 1/((z+1)^11 - z^11 - 1) + z")
    assert refusal.value.position == 6


def test_a_high_power_is_found_before_a_long_word_is_read():
    # Reading from the left would stop at the unknown name instead.
    typed = "0, t + " + "3/z + " * 10_000 + "1" + ", 0" * 8 + ", z^200001"
    with pytest.raises(InvalidInput, match="200,001, past the limit") as refusal:
        parse_word(RING.field, typed, 11)
    assert typed[refusal.value.position :] == "200001"
