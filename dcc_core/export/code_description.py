"""The section of a LaTeX document that defines the code and the notation of the steps."""

from dcc_core.codes.code import Code
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.codes.twisted import TwistedCode
from dcc_core.decoding.registry import DECODERS
from dcc_core.decoding.wording import notation_of
from dcc_core.export.page_layout import ROOM_FOR_A_MATRIX, leading_rows, show
from dcc_core.export.worked import Worked
from dcc_core.notation.style import LATEX

_COUNTING = "Positions, rows and columns count from 0."


def describe_code(worked: Worked) -> list[str]:
    """Return the paragraphs that define the code, and the symbols that its decoder uses."""
    code, in_time = worked.code, DECODERS[worked.algorithm].in_time
    if isinstance(code, ReedSolomonCode):
        definition = _reed_solomon(code)
        if not in_time:
            return [*definition, _operators(code)]
    elif isinstance(code, TwistedCode):
        definition = _by_elements(code)
    else:
        definition = [
            f"The code {_size(code)}. Its generator matrix, in which $z$ is the delay, is:",
            leading_rows(
                r"G_{\mathrm{given}}" if in_time else "G", code.generator_matrix, ROOM_FOR_A_MATRIX
            ),
        ]
    if in_time:
        ticks = "The coefficient of $z^t$ in symbol $j$ is the scalar of node $j$ at tick $t$."
        blocks = "In the step for tick $t$, $y_t$, $c_t$ and $e_t$ are that tick's $n$ scalars."
        return [*definition, f"{ticks} {blocks} {_COUNTING}"]
    return [
        *definition,
        f"The codewords are the words $c$ with $c H = 0$. {_COUNTING}",
        leading_rows("H", code.check_matrix, ROOM_FOR_A_MATRIX),
    ]


def _over(code: Code) -> str:
    modulus = code.field.base.modulus
    extension = f", where ${LATEX.in_a(modulus)} = 0$," if modulus else ""
    return rf"over $\mathrm{{GF}}({code.q})(z)${extension}"


def _size(code: Code) -> str:
    return f"{_over(code)} has length $n = {code.n}$ and dimension $k = {code.k}$"


def _reed_solomon(code: ReedSolomonCode) -> list[str]:
    names = notation_of(code.twist)
    if code.corrects:
        reach = rf"It corrects $v$ errors and $f$ erasures whenever $2v + f \le {code.d - 1}$."
    else:
        reach = (
            f"With the offset $r = {code.r}$ its true distance is {code.minimum_distance()}, "
            "and no correction is promised."
        )
    return [
        f"The Reed--Solomon {code.FAMILY} code {_over(code)} has "
        f"length $n = {code.n}$, dimension $k = {code.k}$ and designed distance $d = {code.d}$. "
        rf"{reach} Its {names['noun']} ${code.twist.symbol}$, its {names['basis']} element "
        r"$\alpha$ and its generator $g$ are given by:",
        *(show(fact.latex, fact.value) for fact in code.facts()),
        show("g", code.generator),
    ]


def _operators(code: ReedSolomonCode) -> str:
    """Return the paragraph on the Ore ring, in which the decoders by node work."""
    names, theta = notation_of(code.twist), code.twist.symbol
    return (
        f"Below, ${names['rule']}$ and ${names['relation']}$; $L(f) = {theta}(f)/f$; $N_j(f)$ is "
        "the remainder of $x^j$ on right division by $x - f$; the matrix $N$ has the entries "
        rf"$N_i(L(h_j))$, with $h_j = {theta}^{{{f'{code.r}+' if code.r else ''}j}} \alpha$; and "
        rf"$K = \mathrm{{GF}}({code.q}){names['constants']}$ is the field of constants. {_COUNTING}"
    )


def _by_elements(code: TwistedCode) -> list[str]:
    names = notation_of(code.twist)
    return [
        f"The code {_size(code)}. Its words are the operators that send each element of $E$ to "
        f"zero, where ${names['rule']}$. Its {names['noun']} ${code.twist.symbol}$, the elements "
        "and its generator $g$ are given by:",
        *(show(fact.latex, fact.value) for fact in code.facts()),
        show("E", code.elements),
        show("g", code.generator),
    ]
