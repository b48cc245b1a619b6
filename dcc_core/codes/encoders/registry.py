"""The list of encoders. The library, the command and the page all read it from here."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.word import Word
from dcc_core.codes.encoders.systematic import SystematicBasis
from dcc_core.errors import require_choice


class Basis(Protocol):
    """The rows of one generator matrix, held in whatever form multiplies fastest."""

    @property
    def matrix(self) -> Matrix:
        """The k by n generator matrix."""

    def encode(self, message: Word) -> Word:
        """Return the message times the matrix."""

    def message_of(self, codeword: Word) -> Word:
        """Return the message that `encode` sends to this codeword."""


class Encodable(Protocol):
    """What the encoders need of a code."""

    @property
    def check_matrix(self) -> Matrix:
        """The n by n - k matrix H for which the codewords are the words with y H = 0."""

    @property
    def information_set(self) -> tuple[int, ...]:
        """k positions whose symbols determine a codeword."""

    @property
    def generator_basis(self) -> Basis:
        """The rows of the code's own generator matrix."""

    @property
    def polynomial_basis(self) -> Basis:
        """The rows of a minimal basic polynomial generator matrix."""


class Encoder(NamedTuple):
    """One way to map messages to codewords. `basis_of` prepares it for a code."""

    name: str
    title: str
    help: str
    basis_of: Callable[[Encodable], Basis]


_TABLE = (
    Encoder(
        "generator",
        "Generator",
        "The message times the code's generator: the operator g of the paper, or the matrix that "
        "was given.",
        lambda code: code.generator_basis,
    ),
    Encoder(
        "systematic",
        "Systematic",
        "The message stands unchanged in the last k nodes that can hold it, and the others hold "
        "the redundancy.",
        lambda code: SystematicBasis(code.check_matrix, code.information_set),
    ),
    Encoder(
        "polynomial",
        "Polynomial",
        "The convolutional encoder with the least memory: a finite message gives a finite "
        "codeword.",
        lambda code: code.polynomial_basis,
    ),
)
ENCODER_BY_NAME = {encoder.name: encoder for encoder in _TABLE}
ENCODERS = tuple(ENCODER_BY_NAME)
"""The names that `encode` and `decode` take as their `encoder`."""


def chosen_encoder(name: str) -> Encoder:
    """Return the encoder of this name, or raise InvalidInput with the names that exist."""
    require_choice("encoder", name, ENCODERS)
    return ENCODER_BY_NAME[name]
