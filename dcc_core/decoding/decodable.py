"""What a decoder may ask of a code. The code classes live in a higher layer."""

from typing import ClassVar, Protocol

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.convolutional.polynomial_basis import PolynomialBasis
from dcc_core.convolutional.streams.stream_code import StreamCode
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.result import DecodingResult


class Decodable(Protocol):
    """The members of `dcc_core.codes.code.Code` that the decoders use."""

    FAMILY: ClassVar[str]
    field: RationalFunctionField
    n: int
    k: int

    @property
    def check_matrix(self) -> Matrix:
        """The n by n - k matrix H for which the codewords are the words with y H = 0."""

    @property
    def checks(self) -> Checks | None:
        """What the Reed-Solomon decoders work from. It is None for any other code."""

    @property
    def proven_distance(self) -> int:
        """A lower bound on the minimum distance that needs no search."""

    def distance_exceeds(self, weight: int) -> bool:
        """Return whether every non-zero codeword has more than `weight` non-zero symbols."""

    @property
    def polynomial_basis(self) -> PolynomialBasis:
        """The minimal generator matrix, which is made on first use."""

    @property
    def stream_code(self) -> StreamCode:
        """What the decoders in time work from."""

    def decode(self, received: object) -> DecodingResult:
        """Decode by node, with the decoder `auto`."""
