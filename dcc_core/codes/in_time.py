"""What every code does with streams: encode and decode them, one tick at a time."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.polynomial import Polynomial
from dcc_core.convolutional.decoders.choice import (
    DEFAULT_STEPS,
    STREAM_ALGORITHMS,
    corrector,
    scattered_error_algorithm,
)
from dcc_core.convolutional.decoders.node_sets import window_length
from dcc_core.convolutional.distances.budget import checked_budget
from dcc_core.convolutional.streams.blocks import Block, Tick, require_stream
from dcc_core.convolutional.streams.decoder import StreamDecoder
from dcc_core.convolutional.streams.encoder import StreamEncoder
from dcc_core.convolutional.streams.stream_code import StreamCode
from dcc_core.errors import InvalidInput, require_choice


class InTime:
    """The part of `Code` that works on streams.

    A tick is one power of z. A scalar is an element of GF(q), written as an int below q whose
    base-p digits are its coefficients of 1, a, a^2, ... A block is the n scalars of one tick.
    """

    @property
    @abstractmethod
    def polynomial_generator_matrix(self) -> Matrix:
        """A minimal basic generator matrix."""

    @abstractmethod
    def minimum_distance(self) -> int:
        """Return the least number of non-zero symbols in a non-zero codeword."""

    @property
    def stream_generator_matrix(self) -> Matrix:
        """The matrix that encodes streams.

        It is the matrix that a `ConvolutionalCode` was given, and for any other code it is
        `polynomial_generator_matrix`.
        """
        return self.polynomial_generator_matrix

    @cached_property
    def stream_code(self) -> StreamCode:
        """Internal: the minimal matrices and the tables that the decoders in time work from."""
        matrix = self.polynomial_generator_matrix
        return StreamCode(matrix, self.minimum_distance, self._coprime_points())

    def _coprime_points(self) -> list[Polynomial]:
        return []

    @cached_property
    def _stream_encoder(self) -> StreamEncoder:
        return StreamEncoder(self.stream_code, self.stream_generator_matrix)

    @property
    def window(self) -> int:
        """The number W of ticks that the window decoder looks at. Its delay is W - 1 ticks.

        It corrects any damage in which, in every W successive ticks, f nodes lose scalars and v
        others are wrong, with 2v + f less than the minimum distance. W is the least such number
        for n <= 13 and for monomial points. For longer codes it may be a proven upper bound.

        Examples:
            >>> from dcc_core import DifferentialRSCode
            >>> DifferentialRSCode(q=5, d=3, delta="z").window
            3
        """
        return self.stream_code.prepared(window_length)

    @property
    def stream_memory(self) -> int:
        """The number of blocks that `encode_stream` adds at the end, to empty the registers."""
        return self._stream_encoder.filter.memory

    @property
    def stream_algorithm(self) -> str:
        """The decoder that "auto" stands for in a stream.

        It is "window" for the Reed-Solomon families. For any other code it is "viterbi" if the
        trellis is small, and otherwise "sequential".
        """
        return scattered_error_algorithm(self.stream_code)

    def encode_stream(self, messages: Iterable[Iterable[int]]) -> Iterator[Block]:
        """Yield one block of n scalars for each message of k scalars, lazily.

        When the messages end, `stream_memory` more blocks follow, which empty the registers.

        Args:
            messages: For each tick, k scalars: a list, a tuple, bytes or a row of an array.

        Raises:
            InvalidInput: On reaching a message that is not k scalars. The error names its tick.

        Examples:
            >>> from dcc_core import DifferentialRSCode
            >>> code = DifferentialRSCode(q=5, d=3, delta="z")
            >>> blocks = list(code.encode_stream([[1, 0, 2], [4, 4, 0]]))
            >>> len(blocks), code.from_sequence(blocks) in code
            (4, True)
        """
        require_stream("messages", messages)
        return self._stream_encoder.encode(messages)

    def decode_stream(
        self,
        blocks: Iterable[Iterable[int | None]],
        algorithm: str = "auto",
        terminated: bool = True,
        *,
        budget: int | None = None,
    ) -> Iterator[Tick]:
        """Yield a `Tick` for each received block, lazily and in order, with bounded memory.

        Damage past the decoder's power raises nothing. Those ticks have None as their block and
        message, and the decoder goes on once it has found its place again.

        Args:
            blocks: For each tick, the n scalars that arrived. None is a scalar that was lost.
            algorithm: "window" for nodes that fail for a while, "sequential" for scattered errors,
                "viterbi" for a nearest codeword, or "auto" for `stream_algorithm`.
            terminated: Whether the blocks end as those of `encode_stream` do. False says that the
                stream was cut off, so that nothing is known after its last block.
            budget: The most steps that "sequential", or sets of nodes that "window", may try
                before it gives up a tick.

        Raises:
            InvalidInput: At once, if the trellis is too large for "viterbi". Also on reaching a
                block that is not n scalars, after the ticks that are known by then.

        Examples:
            >>> from dcc_core import DifferentialRSCode
            >>> code = DifferentialRSCode(q=5, d=3, delta="z")
            >>> blocks = [list(block) for block in code.encode_stream([[1, 0, 2], [4, 4, 0]])]
            >>> blocks[0][3] = blocks[1][0] = None
            >>> [tick.message for tick in code.decode_stream(blocks)]
            [(1, 0, 2), (4, 4, 0), (0, 0, 0), (0, 0, 0)]
        """
        require_stream("blocks", blocks)
        if terminated not in (True, False):
            raise InvalidInput(
                f"terminated must be True or False, not {terminated!r:.40}", parameter="terminated"
            )
        return self.stream_decoder(algorithm, budget).decode(blocks, terminated)

    def stream_decoder(self, algorithm: str = "auto", budget: int | None = None) -> StreamDecoder:
        """Return a decoder for one stream, which is handed each block with `push`.

        The arguments are those of `decode_stream`.

        Examples:
            >>> from dcc_core import DifferentialRSCode
            >>> code = DifferentialRSCode(q=5, d=3, delta="z")
            >>> decoder = code.stream_decoder("window")
            >>> [len(decoder.push(block)) for block in code.encode_stream([[1, 0, 2], [4, 4, 0]])]
            [0, 0, 1, 1]
            >>> [tick.time for tick in decoder.finish()]
            [2, 3]
        """
        require_choice("algorithm", algorithm, STREAM_ALGORITHMS)
        steps = DEFAULT_STEPS if budget is None else checked_budget(budget)
        name = self.stream_algorithm if algorithm == "auto" else algorithm
        return StreamDecoder(self._stream_encoder, corrector(self.stream_code, name, steps), name)
