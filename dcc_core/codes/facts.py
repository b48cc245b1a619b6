"""The functions of z that define a code, with the labels and help text that describe them."""

from typing import NamedTuple

from dcc_core.algebra.derivation import Derivation
from dcc_core.algebra.rational import RationalFunction
from dcc_core.algebra.twist import Twist


class Fact(NamedTuple):
    """A value that describes a code: its JSON key, its label in text and in LaTeX, its meaning."""

    name: str
    label: str
    latex: str
    help: str
    value: RationalFunction


def twist_facts(twist: Twist) -> list[Fact]:
    """Return δ(z) and γ for a derivation, or σ(z) and the invariant t for an automorphism."""
    if isinstance(twist, Derivation):
        delta = "The derivation sends f to δ(z) times the derivative of f."
        gamma = "Applying δ p times is the same as applying it once and multiplying by γ."
        return [
            Fact("delta", "delta(z)", r"\delta(z)", delta, twist.image),
            Fact("gamma", "gamma", r"\gamma", gamma, twist.gamma),
        ]
    sigma = f"The automorphism puts σ(z) in place of z. It has order {twist.order}."
    invariant = "The functions that σ leaves alone, its constants, are the functions of t."
    return [
        Fact("sigma", "sigma(z)", r"\sigma(z)", sigma, twist.image),
        Fact("invariant", "invariant t", "t", invariant, twist.invariant),
    ]
