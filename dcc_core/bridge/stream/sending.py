"""One sending of the text: with the code, with a block code and with no code, under one damage."""

from collections import deque
from collections.abc import Sequence
from typing import NamedTuple

from dcc_core import Code, StreamChannel, Tick
from dcc_core.bridge.stream.text import Outcome, TextReader, messages_of
from dcc_core.bridge.values import Json
from dcc_core.limits import PAGE_STEPS

Scalars = Sequence[int | None]


class _Sent(NamedTuple):
    """What a tick held, and what the two rivals of the code made of it."""

    block: tuple[int, ...]
    message: tuple[int, ...] | None  # None in the ticks that empty the registers
    by_block_code: Scalars
    without_code: Scalars


def ticks_to_send(code: Code, text: str) -> int:
    """Return the length of the text's stream, with the ticks that empty the encoder's registers."""
    return len(messages_of(text, code.q, code.k)) + code.stream_memory


class Sending:
    """The text as one terminated stream, whose first tick is at time `start`."""

    def __init__(self, code: Code, text: str, algorithm: str, start: int) -> None:
        self._code, self._start, self.time = code, start, start
        self._messages = messages_of(text, code.q, code.k)
        self.end = start + ticks_to_send(code, text)
        self._blocks = code.encode_stream(iter(self._messages))
        self._decoder = code.stream_decoder(algorithm, PAGE_STEPS)
        self._waiting: deque[_Sent] = deque()
        self._readers = {name: TextReader(text, code.q) for name in ("code", "block", "none")}

    def step(self, channel: StreamChannel) -> Json:
        """Send the next tick, and return what arrived and the ticks that the decoder decided."""
        time, block = self.time, next(self._blocks)
        received = channel.send(block, time)
        self.time += 1
        self._waiting.append(self._with_rivals(channel, block, received, time))
        ticks = self._decoder.push(received)
        if self.time == self.end:
            ticks += self._decoder.finish()
        return {
            "time": time,
            "scalars": received,
            "wrong": [j for j, c in enumerate(received) if c not in (None, block[j])],
            "decided": [self._judged(tick, self._waiting.popleft()) for tick in ticks],
            "isLast": self.time == self.end,
        }

    def _with_rivals(
        self, channel: StreamChannel, block: tuple[int, ...], received: Scalars, time: int
    ) -> _Sent:
        code, number = self._code, time - self._start
        if number >= len(self._messages):
            return _Sent(block, None, (), ())
        message, base = self._messages[number], code.field.base
        by_block_code = message if channel.block_code_recovers(block, received) else [None] * code.k
        # With no code, the message's scalars take the nodes in turn, and meet the same damage.
        without_code: list[int | None] = []
        for i, scalar in enumerate(message):
            node = (number * code.k + i) % code.n
            arrived = received[node]
            error = None if arrived is None else base.subtract(arrived, block[node])
            without_code.append(None if error is None else base.add(scalar, error))
        return _Sent(block, message, by_block_code, without_code)

    def _judged(self, tick: Tick, sent: _Sent) -> Json:
        outcome = _outcome(tick.block or [None], sent.block)
        judged = {"time": self._start + tick.time, "outcome": outcome, "ways": None}
        if sent.message is None:
            return judged
        ways = {
            "code": tick.message or [None] * self._code.k,
            "block": sent.by_block_code,
            "none": sent.without_code,
        }
        return judged | {
            "ways": {
                name: {
                    "outcome": _outcome(scalars, sent.message),
                    "text": self._readers[name].read(scalars),
                }
                for name, scalars in ways.items()
            }
        }


def _outcome(scalars: Scalars, sent: Sequence[int]) -> Outcome:
    if any(c not in (None, right) for c, right in zip(scalars, sent, strict=False)):
        return "wrong"
    return "lost" if None in scalars else "right"
