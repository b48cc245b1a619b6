"""The words and formulas that differ between the two twists, in traces and descriptions.

A step's text in `steps.py` is a template, and each `$name` in it is a key of these tables.
"""

from collections.abc import Mapping

from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.twist import Twist

_OF_DERIVATION = {
    "theta": r"\delta",
    "noun": "derivation",
    "basis": "cyclic",
    "order": "p",
    "moves": "differentiates",
    "rule": r"x f = f x + \delta(f)",
    "relation": r"\delta^p = \gamma\delta",
    "constants": "(z^p)",
    "next_column": r"\delta(S_{i,k}) - S_{i+1,k}",
    "series": r"\text{the polynomial part of } x^{2\tau} \sum_{i<2\tau} (-1)^i S_{i,0}\, "
    "x^{-i-1}",
    "adjoint": r"\sum_k (-x)^k\, V_k",
}
_OF_AUTOMORPHISM = {
    "theta": r"\sigma",
    "noun": "automorphism",
    "basis": "normal",
    "order": r"|\sigma|",
    "moves": "shifts",
    "rule": r"x f = \sigma(f)\, x",
    "relation": r"\sigma^{|\sigma|} = 1",
    "constants": "(t)",
    "next_column": r"\sigma^{-1}(S_{i+1,k})",
    "series": r"\sum_{i<2\tau} S_{i,0}\, x^i",
    "adjoint": r"\sum_k x^{\mu-k}\, V_k",
}
PAPERS_NOTATION = {**_OF_DERIVATION, "alpha": r"\alpha"}


def notation_of(twist: Twist) -> Mapping[str, str]:
    """Return the text or LaTeX that stands for each `$name` in a sentence about this twist."""
    return _OF_DERIVATION if isinstance(twist, Derivation) else _OF_AUTOMORPHISM
