"""What the Workbench says about a code, whatever its family."""

from math import comb

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.bridge.inputs import Fields, read_code_with_notes, read_integer
from dcc_core.bridge.values import Json
from dcc_core.bridge.workbench.exhibits import code_exhibits
from dcc_core.bridge.workbench.glossary import GLOSSARY
from dcc_core.codes.code import Code
from dcc_core.codes.families import lengths_by_family
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.codes.twisted import TwistedCode
from dcc_core.decoding.registry import Decoder, decoders_for
from dcc_core.decoding.wording import notation_of
from dcc_core.notation.style import LATEX

# Up to these sizes the generator and a distance that needs a search are shown unasked.
_LIGHT_CHECKS = 22
_LIGHT_SUPPORTS = 200


def describe_lengths(fields: Fields) -> Json:
    """Return the full lengths that q allows. They are known even if the code is refused."""
    return lengths_by_family(FiniteField(read_integer(fields, "q")))


def describe_code(fields: Fields) -> Json:
    """Return the code's sizes, notes and definition, and the values that can be asked for."""
    code, notes = read_code_with_notes(fields)
    exhibits = code_exhibits(code)
    facts = [exhibits.pop(fact.name).window() for fact in code.facts()]
    twist = design = None
    if isinstance(code, TwistedCode):
        twist = {"noun": notation_of(code.twist)["noun"], "symbol": code.twist.symbol}
        operator = exhibits.pop("generator")
        generator = operator.window() if code.n - code.k <= _LIGHT_CHECKS else operator.heading()
    else:
        generator = exhibits.pop("given").summary()
    if isinstance(code, ReedSolomonCode):
        design = {"d": code.d, "tau": code.tau, "corrects": code.corrects}
    falls_short = design and not design["corrects"]
    return {
        "q": code.q,
        "n": code.n,
        "k": code.k,
        "design": design,
        "distance": distance_if_quick(code),
        "twist": twist,
        "decoders": [decoder.name for decoder in decoders_for(code)],
        "notes": notes,
        "definition": _definition(code),
        "facts": facts,
        "generator": generator,
        "witness": exhibits["witness"].window() if falls_short else None,
        "more": [each.heading() for each in exhibits.values()],
    }


def distance_if_quick(code: Code) -> int | None:
    """Return the minimum distance, unless it takes a long search or the code is zero."""
    supports = comb(code.n, min(code.n - code.k, code.n // 2))
    is_quick = isinstance(code, ReedSolomonCode) or (code.k and supports <= _LIGHT_SUPPORTS)
    return code.minimum_distance() if is_quick else None


def _definition(code: Code) -> str:
    modulus = code.field.base.modulus
    generated = f", where ${LATEX.in_a(modulus)} = 0$" if modulus else ""
    symbols = (
        f"Symbols are rational functions in ${code.field.latex()}${generated}, of characteristic "
        f"$p = {code.p}$."
    )
    if not isinstance(code, TwistedCode):
        return (
            f"{symbols} Multiplying by $z$ delays a symbol by one tick. The codewords are the "
            "products $mG$ of a message $m$ and the generator matrix $G$."
        )
    theta, notation = code.twist.symbol, notation_of(code.twist)
    checks = rf"$\sum_j y_j\,{theta}^j(c) = 0$ for each of the elements $c$"
    if isinstance(code, ReedSolomonCode):
        checks = (
            rf"$\sum_j y_j\,{theta}^i(h_j) = 0$ for $i < {code.d - 1}$, where node $j$ has the "
            f"point ${_point(code)}$"
        )
    return (
        f"{symbols} The {notation['noun']} ${theta}$ is linear over its constants, "
        f"${_constants(code)}$. A word "
        rf"$(y_0, \dots, y_{{{code.n - 1}}})$ is a codeword when {checks}. Read as polynomials "
        f"in $x$, where ${notation['rule']}$, the codewords are the left multiples of $g$."
    )


def describe_notation(code: Code, decoder: Decoder) -> list[Json]:
    """Return the symbols that the formulas of the decoder's trace use without defining them."""
    if isinstance(code, ReedSolomonCode) and not decoder.in_time:
        symbols = _reed_solomon_notation(code)
    else:
        basics = [GLOSSARY[name] for name in ("received", "sent", "decoded.error")]
        symbols = [(symbol, title, text) for title, symbol, text in basics]
    return [dict(zip(("symbol", "name", "help"), each, strict=True)) for each in symbols]


def _reed_solomon_notation(code: ReedSolomonCode) -> list[tuple[str, str, str]]:
    theta, notation = code.twist.symbol, notation_of(code.twist)
    return [
        (theta, notation["noun"], code.facts()[0].help),
        ("h_j", "points", f"Node $j$ is known by its point, ${_point(code)}$."),
        (
            r"\tau",
            "capacity",
            "Half of the checks that the erasures leave: that many errors can always be found.",
        ),
        (
            "K",
            "constants",
            f"The functions that pass through ${theta}$ as a number would: ${_constants(code)}$.",
        ),
        (
            "x",
            "operator",
            f"It stands for applying ${theta}$, so the order matters: ${notation['rule']}$.",
        ),
        (
            "L",
            "root",
            f"An operator sends $f$ to zero just when $L(f) = {theta}(f)/f$ is a right root of it.",
        ),
        (
            "N_j",
            "power",
            f"The value of $x^j$ at a root, in place of its $j$-th power: "
            f"$N_j(L(f)) = {theta}^j(f)/f$.",
        ),
    ]


def _point(code: ReedSolomonCode) -> str:
    return rf"h_j = {code.twist.symbol}^{{{f'j + {code.r}' if code.r else 'j'}}}(\alpha)"


def _constants(code: TwistedCode) -> str:
    return rf"K = \mathbb{{F}}_{{{code.q}}}{notation_of(code.twist)['constants']}"
