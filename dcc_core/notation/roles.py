"""The parts that a value can play in the input, and the notes on integers that depend on the part.

An integer is always read modulo p. Whether that may surprise its author depends on where it
stands: 171 in a binary matrix is probably octal, while 7 in a word over GF(5) is just 2.
"""

from dataclasses import dataclass

from dcc_core.limits import MAX_DEGREE
from dcc_core.notation.notes import add_note
from dcc_core.notation.protocols import Scalars

# Encoding raises the degree, and the codeword of the longest message must still read back.
MAX_SYMBOL_DEGREE = 2 * MAX_DEGREE


@dataclass(frozen=True)
class Role:
    """What is being read.

    Attributes:
        noun: What a refusal calls it.
        advice: What to write in place of a large integer. Without advice, no integer gets a note.
        is_strict: Whether every integer from q up gets that note, or only a far larger one.
        takes_delay: Whether D may stand for z. Beside an Ore ring it could mean the derivation.
        may_be_erased: Whether `?` may stand for a symbol.
        max_degree: The limit on degrees in z.
    """

    noun: str
    advice: str = ""
    is_strict: bool = False
    takes_delay: bool = False
    may_be_erased: bool = False
    max_degree: int = MAX_SYMBOL_DEGREE


_DIGITS = "If its digits are symbols, put commas between them; if they are coefficients, write a "
_DIGITS += "polynomial in z"

ELEMENT = Role("element")
WORD = Role("word", _DIGITS, may_be_erased=True)
MESSAGE = Role("message", _DIGITS, max_degree=MAX_DEGREE)
BLOCK = Role(
    "block", "Each line holds one tick, with a scalar for each node", True, may_be_erased=True
)
MATRIX = Role("matrix", "Write each entry as a polynomial in z or D", True, takes_delay=True)


def note_lone_integer(base: Scalars, number: int, role: Role, written: str = "") -> None:
    """Add a note if a whole symbol is an integer that may be octal, a bit string or a signal level.

    `written` is its text, in which a leading zero also gives a string of digits away.
    """
    if not role.advice:
        return
    note_numbered_scalar(base, number)
    limit = base.q if role.is_strict or base.q == 2 else max(100, base.q**2)
    is_padded = len(written) > 1 and written.startswith("0")
    if not (abs(number) >= limit or is_padded or (base.q == 2 and number < 0)):
        return
    shown = written or (str(number) if abs(number) < 10**30 else "a very long one")
    shown = shown if len(shown) <= 30 else f"{shown[:30]}..."
    advice = role.advice
    if role is MATRIX and base.q == 2 and shown.isdigit() and max(shown) <= "7":
        advice += ", or give octal generators to ConvolutionalCode.from_octal"
    reading = f"integers are read modulo {base.p}, so {shown} is {number % base.p}"
    add_note(f"{reading}. {advice}", topic="large integer")


def note_numbered_scalar(base: Scalars, number: int) -> None:
    """Add a note if `number` could be an element of GF(q) as galois and MATLAB number them."""
    if base.p <= number < base.q:
        add_note(
            f"integers are read modulo {base.p}, so {base.p} is 0. If they number the elements of "
            f"GF({base.q}), write those with the generator a: a for {base.p}, a + 1 for "
            f"{base.p + 1}, and so on"
        )
