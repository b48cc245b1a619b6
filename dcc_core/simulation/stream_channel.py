"""A seeded channel that damages a stream, one scalar at a time.

A tick is one power of z, a scalar is an element of GF(q) written as an int below q, and a block
is the n scalars that the nodes send in one tick.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import fsum
from random import Random

from dcc_core.codes.code import Code
from dcc_core.convolutional.streams.blocks import BlockReader, Received, require_stream
from dcc_core.errors import InvalidInput, require_integer
from dcc_core.simulation.arguments import require_code, require_probability, require_seed

_LAST_TIME = 2**63


class StreamChannel:
    """A channel that changes or loses each scalar of a stream independently.

    The damage to a block depends only on the seed, the time and the settings, and is the same on
    every platform and in every release. To change a setting in the middle of a stream, go on with
    a new channel that has the same seed. Raising a probability only adds to the damage.

    Args:
        code: The code whose blocks are sent.
        probability: The probability that a scalar which arrives is wrong. A wrong scalar takes
            each of the other q - 1 values equally often.
        loss: The probability that a scalar is lost. It then arrives as None.
        dead: The nodes, counted from 0, that lose every scalar.
        lying: The nodes whose every scalar that arrives is wrong.
        seed: A whole number from 0 up that selects the damage.

    Attributes:
        code: The code.
        probability: The error probability, as a float.
        loss: The loss probability, as a float.
        dead: The dead nodes, in rising order.
        lying: The lying nodes, in rising order.
        seed: The seed.

    Raises:
        InvalidInput: A probability is not from 0 to 1, or a node is not one of the code's, or is
            both dead and lying.

    Examples:
        >>> from dcc_core import DifferentialRSCode
        >>> channel = StreamChannel(DifferentialRSCode(7, 5, "z"), dead=[1])
        >>> list(channel.send_stream([[0, 1, 2, 3, 4, 5, 6]]))
        [(0, None, 2, 3, 4, 5, 6)]
    """

    def __init__(
        self,
        code: Code,
        probability: float = 0,
        loss: float = 0,
        *,
        dead: Iterable[int] = (),
        lying: Iterable[int] = (),
        seed: int = 0,
    ) -> None:
        self.code = require_code(code)
        self.probability = require_probability("probability", probability)
        self.loss = require_probability("loss", loss)
        self.dead, self.lying = _nodes("dead", dead, code.n), _nodes("lying", lying, code.n)
        if both := set(self.dead) & set(self.lying):
            raise InvalidInput(f"node {min(both)} cannot be both dead and lying", parameter="lying")
        self.seed = require_seed(seed)
        self._chances = [
            (1.0 if j in self.dead else self.loss, 1.0 if j in self.lying else self.probability)
            for j in range(code.n)
        ]

    def send(self, block: Sequence[int | None], time: int) -> Received:
        """Return what arrives of the block that is sent at this time. A None stays None."""
        time = require_integer("time", time, -_LAST_TIME, _LAST_TIME)
        base = self.code.field.base
        scalars = BlockReader(base, self.code.n, "block", allows_losses=True, time=time).read(block)
        # Python guarantees the sequence of this one method. Each scalar takes three draws whatever
        # happens to it, so that one setting never moves the damage that another causes.
        draw = Random(f"stream {self.seed} {time}").random
        received: list[int | None] = []
        for scalar, (loss, probability) in zip(scalars, self._chances, strict=True):
            is_lost, is_wrong, size = draw() < loss, draw() < probability, draw()
            if is_lost or scalar is None:
                received.append(None)
            else:
                error = 1 + int(size * (base.q - 1))
                received.append(base.add(scalar, error) if is_wrong else scalar)
        return tuple(received)

    def send_stream(
        self, blocks: Iterable[Sequence[int | None]], start: int = 0
    ) -> Iterator[Received]:
        """Yield what arrives of each block, lazily. The first block is sent at time `start`."""
        require_stream("blocks", blocks)
        start = require_integer("start", start, -_LAST_TIME, _LAST_TIME)
        return (self.send(block, time) for time, block in enumerate(blocks, start))

    def block_code_rate(self, ticks: int = 1) -> float:
        """Return the probability that an MDS block code recovers this many ticks in a row.

        The block code has the same q, n and k, and encodes each tick by itself. It recovers a
        tick with v wrong and f lost scalars exactly when 2v + f <= n - k. The probability is
        summed over all such damage, not sampled.

        Examples:
            >>> from dcc_core import DifferentialRSCode
            >>> channel = StreamChannel(DifferentialRSCode(7, 5, "z"), 0.08)
            >>> round(channel.block_code_rate(), 4), round(channel.block_code_rate(100), 4)
            (0.986, 0.2438)
        """
        return self._block_code_outcomes(ticks)[0]

    def block_code_failure_rate(self, ticks: int = 1) -> float:
        """Return 1 - `block_code_rate(ticks)`, with all its digits even when it is tiny."""
        return self._block_code_outcomes(ticks)[1]

    def block_code_recovers(self, sent: Sequence[int], received: Sequence[int | None]) -> bool:
        """Return whether the MDS block code would recover a tick with this damage."""
        pairs = zip(sent, received, strict=True)
        cost = sum(1 if arrived is None else 2 * (arrived != scalar) for scalar, arrived in pairs)
        return cost <= self.code.n - self.code.k

    def _block_code_outcomes(self, ticks: int) -> tuple[float, float]:
        """Return the probabilities that all of the ticks are recovered, and that one is not.

        Only sums and products of positive numbers are used, so no digits cancel and every
        platform gets the same result.
        """
        ticks = require_integer("ticks", ticks, 0, _LAST_TIME)
        costs = [1.0]  # costs[c] is the probability that 2v + f = c on the nodes so far
        for loss, probability in self._chances:
            right, wrong = (1 - loss) * (1 - probability), (1 - loss) * probability
            shifts = zip([*costs, 0, 0], [0, *costs, 0], [0, 0, *costs], strict=True)
            costs = [a * right + b * loss + c * wrong for a, b, c in shifts]
        spare = self.code.n - self.code.k
        good, bad = fsum(costs[: spare + 1]), fsum(costs[spare + 1 :])
        recovered, failed = 1.0, 0.0
        for bit in f"{ticks:b}":
            recovered, failed = recovered * recovered, failed + recovered * failed
            if bit == "1":
                recovered, failed = recovered * good, failed + recovered * bad
            # The smaller of the two has the more exact digits.
            recovered, failed = (1 - failed, failed) if failed < 0.5 else (recovered, 1 - recovered)
        return recovered, failed


def _nodes(name: str, nodes: Iterable[int], n: int) -> tuple[int, ...]:
    if not isinstance(nodes, Iterable) or isinstance(nodes, str):
        raise InvalidInput(f"{name} must be a list of nodes, not {nodes!r:.40}", parameter=name)
    return tuple(sorted({require_integer(name, j, 0, n - 1, "the code's nodes") for j in nodes}))
