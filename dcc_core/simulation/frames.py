"""One trial of an error-rate curve: a frame goes through a stream channel to each decoder.

A frame is a stream of random message ticks, followed by the ticks that empty the encoder's
registers. The channel damages both kinds.
"""

from collections.abc import Iterable, Iterator, Sequence
from random import Random
from sys import maxsize
from typing import NamedTuple

from dcc_core.codes.code import Code
from dcc_core.codes.from_matrix import ConvolutionalCode
from dcc_core.convolutional.streams.blocks import Received
from dcc_core.convolutional.time_sequence import to_sequence
from dcc_core.decoding.registry import DECODERS
from dcc_core.errors import DecodingFailure, require_integer
from dcc_core.simulation.arguments import require_seed
from dcc_core.simulation.stream_channel import StreamChannel

DEFAULT_TICKS = 100

# A tick's k message scalars, or None where the decoder gave the tick up.
Message = Sequence[int] | None


class FrameOutcome(NamedTuple):
    """How one decoder fared with one frame.

    Attributes:
        wrong_scalars: The message scalars that did not come out right, the lost ones included.
        lost_scalars: The message scalars of the ticks that the decoder gave up.
    """

    wrong_scalars: int
    lost_scalars: int

    @property
    def outcome(self) -> str:
        """Whether the frame was "corrected", "refused" in any tick, or silently "miscorrected"."""
        if self.lost_scalars:
            return "refused"
        return "miscorrected" if self.wrong_scalars else "corrected"


def random_ticks(code: Code, ticks: int, seed: int) -> Iterator[list[int]]:
    """Yield so many seeded message ticks, each of k uniformly random scalars."""
    ticks = require_integer("ticks", ticks, 0, maxsize)
    draw = Random(f"frame {require_seed(seed)}").random
    return ([int(draw() * code.q) for _ in range(code.k)] for _ in range(ticks))


def stream_encoder(code: Code) -> str:
    """Return the name of the encoder that gives the same codewords as `code.encode_stream`."""
    return "generator" if isinstance(code, ConvolutionalCode) else "polynomial"


def send_frame(
    channel: StreamChannel, ticks: int, algorithms: Iterable[str], budget: int | None
) -> Iterator[FrameOutcome]:
    """Yield each decoder's outcome on the frame that the channel's seed selects."""
    code = channel.code
    messages = list(random_ticks(code, ticks, channel.seed))
    received = list(channel.send_stream(code.encode_stream(messages)))
    for algorithm in algorithms:
        if DECODERS[algorithm].in_time:
            stream = code.decode_stream(received, algorithm, budget=budget)
            decoded: Iterable[Message] = (tick.message for tick in stream)
        else:
            decoded = _decoded_as_a_word(code, received, algorithm, budget)
        yield _compared(messages, decoded)


def _decoded_as_a_word(
    code: Code, received: list[Received], algorithm: str, budget: int | None
) -> Sequence[Message]:
    """Return each tick's message according to a decoder by node, which needs the whole frame."""
    encoder = stream_encoder(code)
    try:
        result = code.decode(
            code.from_sequence(received), algorithm, encoder=encoder, budget=budget
        )
    except DecodingFailure:
        return [None] * len(received)
    # The message of a wrong codeword may start before time 0, and may never end.
    early = -to_sequence(result.message, 0).start
    return to_sequence(result.message, early + len(received)).blocks[early:]


def _compared(messages: list[list[int]], decoded: Iterable[Message]) -> FrameOutcome:
    wrong = lost = 0
    for sent, found in zip(messages, decoded, strict=False):  # the last ticks carry no message
        if found is None:
            lost += len(sent)
        else:
            wrong += sum(ours != theirs for ours, theirs in zip(sent, found, strict=True))
    return FrameOutcome(wrong + lost, lost)
