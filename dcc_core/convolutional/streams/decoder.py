"""A stream's decoder, from a caller's blocks to ticks."""

from collections.abc import Iterable, Iterator

from dcc_core.convolutional.streams.blocks import BlockReader, Corrector, Tick
from dcc_core.convolutional.streams.encoder import MessageReader, StreamEncoder
from dcc_core.errors import InvalidInput


class StreamDecoder:
    """Decodes one stream whose blocks are handed over as they arrive.

    `code.stream_decoder()` makes one. It suits a program that is called with each block, where
    `code.decode_stream` suits one that can ask for the next.

    Attributes:
        algorithm: The name of the decoder in use, which is never "auto".
    """

    def __init__(self, encoder: StreamEncoder, corrector: Corrector, algorithm: str) -> None:
        self.algorithm, self._corrector, self._finished = algorithm, corrector, False
        self._blocks = BlockReader(encoder.code.base, encoder.code.n, "block", allows_losses=True)
        self._messages = MessageReader(encoder)

    def push(self, block: object) -> list[Tick]:
        """Take the next block, and return the ticks that it decides, which may be none.

        A faulty block raises InvalidInput and changes nothing, so the stream can go on.
        """
        self._require_open()
        return self._messages.extend(self._corrector.extend([self._blocks.read(block)]))

    def finish(self, terminated: bool = True) -> list[Tick]:
        """End the stream, and return all ticks that were still undecided.

        `terminated=False` says that the stream was cut off before its registers were emptied.
        """
        self._require_open()
        self._finished = True
        ticks = self._messages.extend(self._corrector.finish(terminated))
        ticks += self._messages.finish(terminated)
        return ticks if terminated else [tick._replace(confirmed=False) for tick in ticks]

    def decode(self, blocks: Iterable[object], terminated: bool = True) -> Iterator[Tick]:
        """Yield the ticks of these blocks as they are decided, and then end the stream."""
        self._require_open()
        correct, read_messages = self._corrector.extend, self._messages.extend
        for batch in self._blocks.batches(blocks):
            if decisions := correct(batch):
                yield from read_messages(decisions)
        yield from self.finish(terminated)

    def _require_open(self) -> None:
        if self._finished:
            raise InvalidInput("this stream has ended: make a new decoder for the next one")
