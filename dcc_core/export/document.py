"""A worked decoding as a LaTeX document."""

import re
import textwrap

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.word import Word
from dcc_core.decoding.trace import Step
from dcc_core.errors import DecodingFailure
from dcc_core.export import page_layout
from dcc_core.export.code_description import describe_code
from dcc_core.export.page_layout import show
from dcc_core.export.worked import Worked, oversize

# M_rho gets few characters of LaTeX, since its rows grow quickly and all follow from the first.
_ROOM_FOR_MULTIPLES = 1200
_MOST_LOSSES = 100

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

_SIGNS = {"α": "alpha", "γ": "gamma", "δ": "delta", "θ": "theta", "μ": "mu", "ρ": "rho"}
_SIGNS |= {"σ": "sigma", "τ": "tau", "≤": "le", "≥": "ge", "·": "cdot", "×": "times"}
_ESCAPES = {
    "rho_N": r"$\rho_N$",
    "rho": r"$\rho$",
    "H'": "$H'$",
    "\\": r"$\backslash$",
    **{sign: rf"$\{name}$" for sign, name in _SIGNS.items()},
    "^": r"\^{}",
    "~": r"\~{}",
    **{sign: f"${sign}$" for sign in "<>|"},
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
}
_POWER = r"\b(?P<base>[qz]|[0-9]+)\^(?P<power>[a-z]|-?[0-9]+)\b"
_SPECIAL = re.compile(_POWER + r"|\brho(?:_N)?\b|\bH'|[\\^~<>|#$%&_{}" + "".join(_SIGNS) + "]")


def write_document(worked: Worked) -> str:
    """Return the whole document: the code, the received word, the outcome and each step."""
    parts = [
        _OPENING,
        rf"\begin{{center}}\Large A worked decoding of a {worked.kind_of_code}\end{{center}}",
        r"\section*{The code}",
        *describe_code(worked),
        *_received(worked),
        r"\section*{The decoding}",
        _outcome(worked),
        *(_step(number, step) for number, step in enumerate(worked.steps, 1)),
        _CLOSING,
    ]
    lines = "\n\n".join(parts).split("\n")
    return "\n".join(map(_wrapped, lines)) + "\n"


def _received(worked: Worked) -> list[str]:
    heading = "\\section*{The received word}\n\nThe decoder is given the word $y$:"
    if (word := worked.partly_lost) is None:
        return [heading, *_with_erasures(worked.received)]
    cells = [f"$({t}, {j})$" for t, j in sorted(word.lost)]
    shown = ", ".join(cells[:_MOST_LOSSES])
    more = f" and {len(cells) - _MOST_LOSSES} more" * (len(cells) > _MOST_LOSSES)
    losses = (
        f"The lost scalars count as 0 in $y$. Their ticks and nodes $(t, j)$ are {shown}{more}."
    )
    return [heading, *_with_erasures(word.arrived), rf"{{\raggedright {losses}\par}}"]


def _with_erasures(word: Word) -> list[str]:
    if not word.erasures:
        return [show("y", word)]
    if any(word[j] for j in word.erasures):
        parts = [show("y", Word(word.field, word))]
    else:
        parts = [show("y", word), "A question mark counts as 0 in the sums below."]
    return [*parts, f"Erased: {_positions(word.erasures)}."]


def _outcome(worked: Worked) -> str:
    name, outcome = worked.decoder_name, worked.outcome
    name = name[0].upper() + name[1:]
    if isinstance(outcome, DecodingFailure):
        steps = " The steps show how far it gets." if worked.steps else ""
        return rf"\textbf{{{name} does not decode this word.}} {_prose(outcome.reason)}{steps}"
    found = f"errors at {_positions(outcome.positions)}" if outcome.positions else "no error"
    if len(outcome.positions) == 1:
        found = f"an error at {_positions(outcome.positions)}"
    if worked.counts_scalars:
        count = next(step.value for step in worked.steps if step.key == "wrong_scalars")
        found = f"{count or 'no'} wrong scalar{'s' * (count not in (0, 1))}"
    elif worked.partly_lost is not None:
        found += " on the nodes without losses,"
    missing = "erasures" if worked.partly_lost is None else "lost scalars"
    filled = f" and fills the {missing}" if outcome.erasures else ""
    return (
        rf"\textbf{{{name} finds {found}{filled}.}} "
        f"The message is recovered for the {worked.encoder} encoder."
    )


def _step(number: int, step: Step) -> str:
    if shape := oversize(step):
        value = f"${step.symbol}$ is {shape[0]} by {shape[1]}, too large to print."
    elif isinstance(step.value, Matrix):
        room = _ROOM_FOR_MULTIPLES if step.key == "M_rho" else page_layout.ROOM_FOR_A_MATRIX
        value = page_layout.leading_rows(step.symbol, step.value, room)
    else:
        value = show(step.symbol, step.value)
    heading = rf"\subsection*{{{number}. {_prose(step.title)}}}"
    return f"{heading}\n{_prose(step.why)}\n\\[ {step.formula} \\]\n{value}"


def _positions(positions: tuple[int, ...]) -> str:
    *others, last = map(str, positions)
    return f"positions {', '.join(others)} and {last}" if others else f"position {last}"


def _prose(sentence: str) -> str:
    """Return plain text as LaTeX."""
    return _SPECIAL.sub(
        lambda match: _ESCAPES.get(match[0]) or f"${match['base']}^{{{match['power']}}}$", sentence
    )


def _wrapped(line: str) -> str:
    """Break a long line, since TeX's buffer for one is of fixed size and people edit the file."""
    if len(line) <= 100:
        return line
    return textwrap.fill(line, 100, break_long_words=False, break_on_hyphens=False)
