"""A worked decoding as a LaTeX document."""

import re
import textwrap

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.word import Word
from dcc_core.decoding.registry import DECODERS
from dcc_core.decoding.trace import Step
from dcc_core.decoding.wording import notation_of
from dcc_core.errors import DecodingFailure
from dcc_core.export import page_layout
from dcc_core.export.page_layout import show
from dcc_core.export.worked import Worked, oversize
from dcc_core.notation.style import LATEX

# In characters of LaTeX. The rows of M_rho swell quickly, and all follow from the first.
_ROOM_FOR_A_MATRIX = 30_000
_ROOM_FOR_MULTIPLES = 1200

_OPENING = rf"""\documentclass[fleqn]{{article}}
\usepackage{{amsmath}}
\setlength{{\textwidth}}{{450pt}}
\setlength{{\oddsidemargin}}{{5pt}}
\setlength{{\topmargin}}{{-30pt}}
\setlength{{\textheight}}{{630pt}}
\setlength{{\mathindent}}{{2em}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\emergencystretch}}{{3em}}
{page_layout.PREAMBLE}

\begin{{document}}"""

_CLOSING = r"""\bigskip
{\small Computed with \texttt{dcc-core}. Differential codes and Algorithms 1 and 2 are from
G\'omez-Torrecillas, Lobillo, Navarro and S\'anchez-Hern\'andez,
\emph{Peterson-Gorenstein-Zierler algorithm for differential convolutional codes}.
Skew codes are due to G\'omez-Torrecillas, Lobillo and Navarro.\par}

\end{document}"""

_ESCAPES = {
    "rho_N": r"$\rho_N$",
    "rho": r"$\rho$",
    "H'": "$H'$",
    "\\": r"$\backslash$",
    "^": r"\^{}",
    "~": r"\~{}",
    **{sign: f"${sign}$" for sign in "<>|"},
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
}
_SPECIAL = re.compile(r"\brho(?:_N)?\b|\bH'|[\\^~<>|#$%&_{}]")


def write_document(worked: Worked) -> str:
    parts = [
        _OPENING,
        rf"\begin{{center}}\Large A worked decoding of a {worked.code.FAMILY} convolutional code"
        r"\end{center}",
        *_code(worked),
        *_received(worked),
        r"\section*{The decoding}",
        _outcome(worked),
        *(_step(number, step) for number, step in enumerate(worked.steps, 1)),
        _CLOSING,
    ]
    lines = "\n\n".join(parts).split("\n")
    return "\n".join(map(_wrapped, lines)) + "\n"


def _code(worked: Worked) -> list[str]:
    code, names = worked.code, notation_of(worked.code.twist)
    theta, modulus = code.twist.symbol, code.field.base.modulus
    extension = f", where ${LATEX.in_a(modulus)} = 0$," if modulus else ""
    if not code.corrects:
        reach = (
            f"With the offset $r = {code.r}$ its true distance is {code.minimum_distance()}, "
            "and no correction is promised."
        )
    else:
        reach = rf"It corrects $v$ errors and $f$ erasures whenever $2v + f \le {code.d - 1}$."
    return [
        r"\section*{The code}",
        rf"The Reed--Solomon {code.FAMILY} code over $\mathrm{{GF}}({code.q})(z)${extension} has "
        f"length $n = {code.n}$, dimension $k = {code.k}$ and designed distance $d = {code.d}$. "
        rf"{reach} Its {names['noun']} ${theta}$, its {names['basis']} element $\alpha$ and its "
        "generator $g$ are given by:",
        *(show(fact.latex, fact.value) for fact in code.facts()),
        show("g", code.generator),
        f"Below, ${names['rule']}$ and ${names['relation']}$; $L(f) = {theta}(f)/f$; $N_j(f)$ is "
        "the remainder of $x^j$ on right division by $x - f$; the matrix $N$ has the entries "
        rf"$N_i(L(h_j))$, with $h_j = {theta}^{{{f'{code.r}+' if code.r else ''}j}} \alpha$; and "
        rf"$K = \mathrm{{GF}}({code.q}){names['constants']}$ is the field of constants. "
        "Positions, rows and columns count from 0.",
    ]


def _received(worked: Worked) -> list[str]:
    word = worked.received
    parts = [r"\section*{The received word}"]
    if not word.erasures:
        return [*parts, show("y", word)]
    if any(word[j] for j in word.erasures):
        parts.append(show("y", Word(word.field, word)))
    else:
        parts += [show("y", word), "A question mark counts as 0 in the sums below."]
    return [*parts, f"Erased: {_positions(word.erasures)}."]


def _outcome(worked: Worked) -> str:
    name, outcome = DECODERS[worked.algorithm].known_as, worked.outcome
    name = name[0].upper() + name[1:]
    if isinstance(outcome, DecodingFailure):
        steps = " The steps show how far it gets." if worked.steps else ""
        return rf"\textbf{{{name} does not decode this word.}} {_prose(outcome.reason)}{steps}"
    found = f"errors at {_positions(outcome.positions)}" if outcome.positions else "no error"
    if len(outcome.positions) == 1:
        found = f"an error at {_positions(outcome.positions)}"
    filled = " and fills the erasures" if outcome.erasures else ""
    return (
        rf"\textbf{{{name} finds {found}{filled}.}} "
        f"The message is recovered for the {worked.encoder} encoder."
    )


def _step(number: int, step: Step) -> str:
    if shape := oversize(step):
        value = f"${step.symbol}$ is {shape[0]} by {shape[1]}, too large to print."
    elif isinstance(step.value, Matrix):
        room = _ROOM_FOR_MULTIPLES if step.key == "M_rho" else _ROOM_FOR_A_MATRIX
        value = page_layout.leading_rows(step.symbol, step.value, room)
    else:
        value = show(step.symbol, step.value)
    heading = rf"\subsection*{{{number}. {_prose(step.title)}}}"
    return f"{heading}\n{_prose(step.why)}\n\\[ {step.formula} \\]\n{value}"


def _positions(positions: tuple[int, ...]) -> str:
    *others, last = map(str, positions)
    return f"positions {', '.join(others)} and {last}" if others else f"position {last}"


def _prose(sentence: str) -> str:
    return _SPECIAL.sub(lambda match: _ESCAPES[match[0]], sentence)


def _wrapped(line: str) -> str:
    """TeX reads a line into a buffer of fixed size, and people edit the file."""
    if len(line) <= 100:
        return line
    return textwrap.fill(line, 100, break_long_words=False, break_on_hyphens=False)
