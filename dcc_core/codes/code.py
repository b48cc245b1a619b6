"""The base class of every code: what needs only a generator matrix and a check matrix."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, partial
from typing import ClassVar

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.rational import RationalFunctionField
from dcc_core.algebra.typeset import Displayed
from dcc_core.algebra.word import Word
from dcc_core.codes.encoders.registry import Basis, chosen_encoder
from dcc_core.codes.facts import Fact
from dcc_core.codes.hamming_distance import SupportSearch
from dcc_core.codes.in_time import InTime
from dcc_core.codes.parameters import Parameter
from dcc_core.codes.word_input import read_word
from dcc_core.convolutional import time_sequence
from dcc_core.convolutional.distances.bounds import Bounds
from dcc_core.convolutional.distances.budget import DEFAULT_BUDGET, checked_budget
from dcc_core.convolutional.distances.result import FreeDistance
from dcc_core.convolutional.distances.searches import Distances
from dcc_core.convolutional.polynomial_basis import PolynomialBasis
from dcc_core.convolutional.time_sequence import TimeSequence
from dcc_core.decoding.checks import Checks
from dcc_core.decoding.failures import suggest_decoding_in_time
from dcc_core.decoding.registry import DECODERS, Decoder, chosen_decoder
from dcc_core.decoding.result import DecodingResult
from dcc_core.decoding.trace import Trace
from dcc_core.errors import DecodingFailure, InvalidInput
from dcc_core.notation.style import TEXT


class Code(InTime, Displayed):
    """A convolutional code: a subspace of dimension k of the words of n symbols over GF(q)(z).

    Attributes:
        field: The field GF(q)(z) of the symbols.
        q: The number of scalars.
        p: The characteristic.
        n: The length, which is the number of symbols in a word, or of nodes.
        k: The dimension, which is the number of symbols in a message.
    """

    FAMILY: ClassVar[str]
    """The name of the code's family in the command, in links and in JSON."""
    PARAMETERS: ClassVar[tuple[Parameter, ...]]
    """Internal: the description of each parameter, from which options and forms are built."""

    def __init__(self, field: RationalFunctionField, n: int, k: int) -> None:
        self.field, self.q, self.p, self.n, self.k = field, field.q, field.p, n, k

    # What each family supplies.

    @cached_property
    @abstractmethod
    def check_matrix(self) -> Matrix:
        """The n by n - k matrix H for which the codewords are the words with `word @ H` zero."""

    @cached_property
    @abstractmethod
    def generator_basis(self) -> Basis:
        """Internal: the rows of `generator_matrix`, prepared for encoding."""

    @property
    @abstractmethod
    def parameters(self) -> dict[str, int | str | None]:
        """The values that describe the code to the command and the page, as JSON values."""

    @cached_property
    def checks(self) -> Checks | None:
        """Internal: what the Reed-Solomon decoders work from, or None for any other code."""
        return None

    def facts(self) -> list[Fact]:
        """Internal: return the functions of z that define the code, with labels and meanings."""
        return []

    @abstractmethod
    def dual(self) -> "Code":
        """Return the code of the words y with Σ c_j y_j = 0 for every codeword c."""

    # Matrices.

    @cached_property
    def generator_matrix(self) -> Matrix:
        """The k by n matrix of the `generator` encoder."""
        return self.generator_basis.matrix

    @cached_property
    def polynomial_basis(self) -> PolynomialBasis:
        """Internal: the rows of `polynomial_generator_matrix`, prepared for encoding."""
        return PolynomialBasis(self.check_matrix)

    @property
    def polynomial_generator_matrix(self) -> Matrix:
        """A minimal basic generator matrix.

        Polynomial messages give exactly the polynomial codewords, and no encoder has less memory.
        """
        return self.polynomial_basis.matrix

    @property
    def forney_indices(self) -> tuple[int, ...]:
        """The degrees of the rows of a minimal generator matrix, in rising order."""
        return self.polynomial_basis.row_degrees

    @property
    def degree(self) -> int:
        """The sum of the Forney indices. A minimal encoder has q^degree states."""
        return sum(self.forney_indices)

    @cached_property
    def information_set(self) -> tuple[int, ...]:
        """The last k positions that determine a codeword. The `systematic` encoder uses them."""
        parity = self.check_matrix.transpose().echelon().pivots
        return tuple([j for j in range(self.n) if j not in parity])

    @property
    def modulus(self) -> str | None:
        """The polynomial in a that defines GF(q), as text. It is None if q is prime."""
        return TEXT.in_a(modulus) if (modulus := self.field.base.modulus) else None

    # Words.

    def word(self, value: object) -> Word:
        """Read n symbols from text or a list. A `?` or None is an erasure."""
        return self._read(value, self.n, "word")

    def message(self, value: object) -> Word:
        """Read k symbols from text or a list."""
        message = self._read(value, self.k, "message")
        if message.erasures:
            raise InvalidInput(f"a message has no erasures, but symbol {message.erasures[0]} is ?")
        return message

    def _read(self, value: object, length: int, noun: str) -> Word:
        return read_word(self.field, value, length, noun)

    def __contains__(self, value: object) -> bool:
        """Return whether the word is a codeword. A word with erasures is not."""
        word = self.word(value)
        return not word.erasures and not any(word @ self.check_matrix)

    def to_sequence(self, word: object, length: int | None = None) -> TimeSequence:
        """Return the word as one block of n scalars for each tick.

        `length` cuts the sequence after so many ticks. An infinite series needs it.
        """
        return time_sequence.to_sequence(self.word(word), length)

    def from_sequence(
        self, blocks: TimeSequence | Sequence[Sequence[int | None]], start: int = 0
    ) -> Word:
        """Return the word whose blocks these are. The first block is that of tick `start`.

        None is a lost scalar. To the decoders in time it costs only that scalar, and to the others
        it erases its node.
        """
        if isinstance(blocks, TimeSequence):
            start, blocks = blocks
        return time_sequence.from_sequence(self.field, self.n, blocks, start)

    # Encoding.

    def encode(self, message: object, encoder: str = "generator") -> Word:
        """Return the codeword of a message.

        Args:
            message: k symbols, as text, a list or a `Word`.
            encoder: "generator" multiplies by `generator_matrix`, "systematic" leaves the message
                unchanged on `information_set`, and "polynomial" multiplies by
                `polynomial_generator_matrix`.

        Raises:
            InvalidInput: If the message cannot be read, or there is no such encoder.

        Examples:
            >>> from dcc_core import DifferentialRSCode
            >>> code = DifferentialRSCode(q=5, d=3)
            >>> code.encode([1, 0, "z"], "systematic")[2:]
            (1, 0, z)
        """
        chosen_encoder(encoder)  # a wrong name is refused before a long text is read
        symbols = self.message(message)
        return self._encoder_basis(encoder).encode(symbols)

    def unencode(self, codeword: object, encoder: str = "generator") -> Word:
        """Return the message that `encode` sends to this codeword.

        Raises:
            InvalidInput: If the word is not a codeword.
        """
        chosen_encoder(encoder)
        word = self.word(codeword)
        if word not in self:
            raise InvalidInput("this word is not in the code, so it has no message: decode it")
        return self._message_of(word, encoder)

    def has_used(self, encoder: str) -> bool:
        """Internal: return whether an encoder has been used, so that its matrix is prepared."""
        return encoder in self._encoder_bases

    def _message_of(self, codeword: Word, encoder: str) -> Word:
        # Pickles of a DecodingResult name this method and its arguments.
        return self._encoder_basis(encoder).message_of(codeword)

    def _encoder_basis(self, encoder: str) -> Basis:
        if encoder not in self._encoder_bases:
            self._encoder_bases[encoder] = chosen_encoder(encoder).basis_of(self)
        return self._encoder_bases[encoder]

    @cached_property
    def _encoder_bases(self) -> dict[str, Basis]:
        return {}

    # Decoding.

    def decode(
        self,
        received: object,
        algorithm: str = "auto",
        erasures: Iterable[int] | None = (),
        trace: bool = False,
        encoder: str = "generator",
        *,
        budget: int | None = None,
    ) -> DecodingResult:
        """Find the codeword that was sent, if the damage is within the decoder's reach.

        Args:
            received: n symbols, as text, a list or a `Word`. A `?` or None is an erasure.
            algorithm: The name of one of `decoders_for(code)`. The default corrects v wrong
                symbols and f erasures whenever 2v + f is less than the minimum distance.
            erasures: More positions to treat as erased.
            trace: Whether the result, or the failure, keeps the decoder's steps.
            encoder: The encoder that made the codeword. It determines `result.message`.
            budget: The most steps that a decoder which searches may take, in place of its default.

        Returns:
            The error, the codeword and the message.

        Raises:
            DecodingFailure: If the decoder finds no codeword within its reach.
            InvalidInput: If the word cannot be read, or the decoder is not for this kind of code.

        Examples:
            >>> from dcc_core import DifferentialRSCode
            >>> code = DifferentialRSCode(q=7, d=5)
            >>> received = list(code.encode([1, "z", 0]))
            >>> received[1], received[4] = "z^3", "?"
            >>> result = code.decode(received)
            >>> result.message, result.positions, result.erasures
            ((1, z, 0), (1,), (4,))
        """
        decoder = chosen_decoder(algorithm, trace, self)
        chosen_encoder(encoder)
        budget = None if budget is None else checked_budget(budget)
        word = self.word(received).erasing(erasures)
        steps = Trace(tuple([j for j in range(self.n) if j not in word.erasures]), self._notation)
        steps.is_kept = trace
        try:
            error = self._find_error(word, decoder, steps, budget)
        except DecodingFailure as failure:
            failure.trace = steps if trace else None
            if not decoder.in_time and self._decoders_in_time:
                suggest_decoding_in_time(failure, word, self._decoders_in_time)
            raise
        if decoder.in_time:
            word = time_sequence.as_arrived(word)
        message_of = partial(self._message_of, encoder=encoder)
        result = DecodingResult(word, error, decoder.name, message_of, steps if trace else None)
        if trace:
            steps.record(error=error, codeword=result.codeword)
            steps.defer("message", partial(getattr, result, "message"))
        return result

    def _find_error(self, word: Word, decoder: Decoder, steps: Trace, budget: int | None) -> Word:
        return decoder.find_error(self, word, steps, budget)

    @cached_property
    def _decoders_in_time(self) -> list[str]:
        """Their names. The trellis of a Reed-Solomon code is too slow to size up for a hint."""
        names = ["sequential", "window"] if self.checks else ["viterbi", "sequential", "window"]
        return [name for name in names if self.k and DECODERS[name].applies_to(self)]

    @cached_property
    def _notation(self) -> Mapping[str, str]:
        """What the formulas of a trace put in place of each `$name`."""
        return {}

    # Distances.

    @cached_property
    def _supports(self) -> SupportSearch:
        return SupportSearch(self.check_matrix)

    def minimum_weight_codeword(self) -> Word:
        """Return a non-zero codeword with as few non-zero symbols as possible."""
        return self._supports.lightest_codeword

    def minimum_distance(self) -> int:
        """Return the least number of non-zero symbols in a non-zero codeword.

        Raises:
            InvalidInput: If that takes a search of more than `limits.MAX_SUPPORTS` supports.
        """
        return self.minimum_weight_codeword().weight

    def distance_exceeds(self, weight: int) -> bool:
        """Internal: return whether every non-zero codeword has more than `weight` non-zero symbols.

        This may try every set of `weight` positions, but no larger set, and it has no limit.
        """
        return weight < self.proven_distance or self._supports.distance_exceeds(weight)

    @property
    def proven_distance(self) -> int:
        """Internal: a lower bound on the minimum distance that needs no search."""
        return 1

    def free_distance(self, budget: int = DEFAULT_BUDGET) -> FreeDistance:
        """Return the least number of non-zero scalars in a non-zero codeword.

        Args:
            budget: The most steps that the search may take. If they are too few, the result
                holds proven bounds, and its `exact` is false.

        Examples:
            >>> from dcc_core import DifferentialRSCode
            >>> print(DifferentialRSCode(q=5, d=3, delta="z").free_distance())
            7
        """
        return Distances(self.polynomial_generator_matrix, self.proven_distance).free(budget)

    def column_distances(self, depth: int, budget: int = DEFAULT_BUDGET) -> tuple[int, ...]:
        """Return d_0 to d_depth.

        d_j is the fewest non-zero scalars up to tick j in a codeword that starts at tick 0.

        Raises:
            InvalidInput: If `budget` steps are too few to settle them all.
        """
        return Distances(self.polynomial_generator_matrix).columns(depth, budget)

    @property
    def singleton_bound(self) -> int:
        """The greatest free distance that a code of this length, dimension and degree can have.

        This is the generalised Singleton bound, (n - k)(degree // k + 1) + degree + 1.
        """
        if not self.k:
            raise InvalidInput("the zero code has no non-zero word, and so no distances")
        return Bounds(self.n, self.k, self.degree).singleton

    # Identity.

    def __eq__(self, other: object) -> bool:
        """Codes are equal when they have the same words, however they were described."""
        if not isinstance(other, Code):
            return NotImplemented
        if (self.field, self.n, self.k) != (other.field, other.n, other.k):
            return False
        return self.k in (0, self.n) or self._has_the_words_of(other)

    def _has_the_words_of(self, other: "Code") -> bool:
        """Compare with a code of the same field, length and dimension."""
        return all(row in other for row in self.generator_matrix)

    def __hash__(self) -> int:
        return hash((self.q, self.n, self.k))

    def __getstate__(self) -> dict[str, object]:
        """Leave out the cached tables, which are large and are built again on use."""
        return {
            name: value
            for name, value in vars(self).items()
            if not isinstance(getattr(type(self), name, None), cached_property)
        }
