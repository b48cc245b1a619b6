"""What the Workbench says about a code, whatever its family."""

from math import comb

from dcc_core.algebra.finite_field import FiniteField
from dcc_core.bridge.inputs import Fields, read_any_code, read_integer
from dcc_core.bridge.values import Json
from dcc_core.bridge.workbench.exhibits import code_exhibits
from dcc_core.codes.families import lengths_by_family
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.codes.twisted import TwistedCode, require_twist
from dcc_core.decoding.wording import notation_of
from dcc_core.notation.style import LATEX

# Up to these sizes the generator and a distance that needs a search are shown unasked.
_LIGHT_CHECKS = 22
_LIGHT_SUPPORTS = 200


def describe_lengths(fields: Fields) -> Json:
    """Apart from the code, so that they are known when the code is refused for its length."""
    return lengths_by_family(FiniteField(read_integer(fields, "q")))


def describe_code(fields: Fields) -> Json:
    code = require_twist(read_any_code(fields), "the Workbench")
    exhibits, checks = code_exhibits(code), code.n - code.k
    facts = [exhibits.pop(fact.name).window() for fact in code.facts()]
    generator = exhibits.pop("generator")
    design = None
    if isinstance(code, ReedSolomonCode):
        design = {"d": code.d, "tau": code.tau, "corrects": code.corrects}
    cheap = design or (code.k and comb(code.n, min(checks, code.n // 2)) <= _LIGHT_SUPPORTS)
    falls_short = design and not design["corrects"]
    return {
        "q": code.q,
        "n": code.n,
        "k": code.k,
        "design": design,
        "distance": code.minimum_distance() if cheap else None,
        "twist": {"noun": notation_of(code.twist)["noun"], "symbol": code.twist.symbol},
        "definition": _definition(code),
        "facts": facts,
        "generator": generator.window() if checks <= _LIGHT_CHECKS else generator.heading(),
        "witness": exhibits["witness"].window() if falls_short else None,
        "more": [each.heading() for each in exhibits.values()],
    }


def _definition(code: TwistedCode) -> str:
    theta, notation, modulus = code.twist.symbol, notation_of(code.twist), code.field.base.modulus
    generated = f", where ${LATEX.in_a(modulus)} = 0$" if modulus else ""
    checks = rf"$\sum_j y_j\,{theta}^j(c) = 0$ for each of the elements $c$"
    if isinstance(code, ReedSolomonCode):
        checks = (
            rf"$\sum_j y_j\,{theta}^i(h_j) = 0$ for $i < {code.d - 1}$, where node $j$ has the "
            f"point ${_point(code)}$"
        )
    return (
        f"Symbols are rational functions in ${code.field.latex()}${generated}, of characteristic "
        f"$p = {code.p}$. The {notation['noun']} ${theta}$ is linear over its constants, "
        f"${_constants(code)}$. A word "
        rf"$(y_0, \dots, y_{{{code.n - 1}}})$ is a codeword when {checks}. Read as polynomials "
        f"in $x$, where ${notation['rule']}$, the codewords are the left multiples of $g$."
    )


def describe_notation(code: ReedSolomonCode) -> list[Json]:
    """The symbols that the formulas of a trace take for granted."""
    theta, notation = code.twist.symbol, notation_of(code.twist)
    symbols = [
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
    return [dict(zip(("symbol", "name", "help"), each, strict=True)) for each in symbols]


def _point(code: ReedSolomonCode) -> str:
    return rf"h_j = {code.twist.symbol}^{{{f'j + {code.r}' if code.r else 'j'}}}(\alpha)"


def _constants(code: TwistedCode) -> str:
    return rf"K = \mathbb{{F}}_{{{code.q}}}{notation_of(code.twist)['constants']}"
