"""A whole word through a decoder in time: it is written out as a stream, with zeros around it."""

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import cast

from dcc_core.algebra.scalars import ScalarVector
from dcc_core.algebra.word import Word
from dcc_core.convolutional.decoders import viterbi
from dcc_core.convolutional.decoders.choice import (
    DEFAULT_STEPS,
    sequential_corrector,
    window_corrector,
)
from dcc_core.convolutional.decoders.diagonal_code import Diagonals
from dcc_core.convolutional.decoders.losses import LossGuard
from dcc_core.convolutional.decoders.node_sets import window_length
from dcc_core.convolutional.decoders.sequential import Allowance
from dcc_core.convolutional.streams.blocks import Block, Corrector, Decision, Lost, Received
from dcc_core.convolutional.streams.stream_code import StreamCode
from dcc_core.convolutional.time_sequence import (
    Cell,
    arrived_and_lost,
    blocks_of,
    is_finite,
    series,
    times_of,
    word_of,
)
from dcc_core.decoding.decodable import Decodable
from dcc_core.decoding.in_time import narration
from dcc_core.decoding.trace import Trace
from dcc_core.errors import DecodingFailure
from dcc_core.notation.phrases import counted

_BATCH = 256  # ticks; decoding stops after the batch that holds the first failure
_NO_LIMIT = float("inf")


def window_decoder(code: Decodable, received: Word, trace: Trace, budget: int | None) -> Word:
    """Return the error that the window decoder finds.

    The stream is followed until the word and its syndromes have nothing new to say. An error that
    goes on after that never ends, so it is a rational function on fixed nodes, which the decoder
    `auto` finds. That also fills the nodes that are erased entirely.
    """
    stream, (word, lost) = code.stream_code, arrived_and_lost(received)
    narration.begin_window(trace, stream, word)
    length = stream.prepared(window_length)
    syndromes = () if is_finite(word) else stream.check_matrix @ word
    times = times_of([*word, *syndromes], lost, before=length, after=2 * length)
    is_plain = stream.has_monomial_points and is_finite(word) and not (lost or word.erasures)
    if is_plain and (error := _diagonal_error(stream, word)) is not None:
        narration.end_window(trace, stream, word, error, lost, times)
        return error
    starts = [times.start]
    # A node that loses a scalar counts once, however wrong it is. So the first window of a word
    # can be within the guarantee while those that begin before the word are not.
    if any(t < times.start + 2 * length for t, _ in lost):
        starts.append(times.start + length)
    found, failures = [], []
    for start in starts:
        try:
            found.append(_follow_windows(code, word, lost, range(start, times.stop), budget))
        except DecodingFailure as failure:
            failures.append(failure)
    if not found:
        raise failures[-1]
    finite, endless = min(
        found, key=lambda parts: sum(len(f.laurent_terms() or ()) for f in parts[0])
    )
    narration.end_window(trace, stream, word, finite, lost, times)
    if word.erasures or any(endless):
        narration.record_endless(trace, endless)
    return finite + endless


def _diagonal_error(stream: StreamCode, word: Word) -> Word | None:
    """Decode all diagonals of a finite word at once. If one fails, the stream will say which."""
    field, points = word.field, stream.points
    numerators, denominator = field.over_common_denominator(word)
    aligned = [f.shift(point.degree) for f, point in zip(numerators, points, strict=True)]
    if (errors := stream.prepared(Diagonals).errors(aligned)) is None:
        return None
    columns = [[0] * (errors[-1][0] + 1 if errors else 0) for _ in points]
    for i, j, value in errors:
        columns[j][i] = value
    tops = (ScalarVector(field.base, column).polynomial() for column in columns)
    bottoms = (denominator.shift(point.degree) for point in points)
    return Word(field, map(field.fraction, tops, bottoms))


def _follow_windows(
    code: Decodable, word: Word, lost: Collection[Cell], times: range, budget: int | None
) -> tuple[Word, Word]:
    """Return the error that the windows find in these ticks, and the error that is left."""
    blocks = blocks_of(word, lost, times)
    decoder = window_corrector(code.stream_code, budget or DEFAULT_STEPS, times.start)
    decided = _decide(decoder, blocks)
    arrived = list(zip(*(series(f, times.start, len(decided)) for f in word), strict=True))
    before, after = (word_of(word.field, code.n, each, times.start) for each in (arrived, decided))
    finite = Word(
        word.field, [0 if j in word.erasures else f for j, f in enumerate(before - after)]
    )
    rest = word - finite
    if not word.erasures and not any(rest @ code.check_matrix):
        return finite, Word(word.field, [0] * code.n)
    try:
        return finite, code.decode(rest).error
    except DecodingFailure as failure:
        reason = f"The damage never ends, so it was counted by node. {failure.reason}"
        raise DecodingFailure(reason, failure.kind) from None


def sequential_decoder(code: Decodable, received: Word, trace: Trace, budget: int | None) -> Word:
    """Return the error that the sequential decoder finds."""
    search = partial(_search_tree, budget or DEFAULT_STEPS)
    return _finite_error(search, code, received, trace)


def viterbi_decoder(code: Decodable, received: Word, trace: Trace, budget: int | None) -> Word:
    """Return an error with the fewest wrong scalars. Its work is fixed, so it has no budget."""
    if reason := viterbi.refusal(code.stream_code):
        raise DecodingFailure(reason, "search-too-large")
    return _finite_error(_search_trellis, code, received, trace)


def _search_tree(
    budget: int, stream: StreamCode, word: Word, lost: Collection[Cell], trace: Trace
) -> Word:
    narration.begin_sequential(trace, stream, word, budget)
    twin, margin = _finite_twin(stream, word), stream.check_memory + 1
    times = times_of(twin, lost, before=margin, after=margin)
    blocks, spent = blocks_of(twin, lost, times), dict[int, int]()
    allowance = Allowance(budget, times.start, spent)
    decoder = sequential_corrector(stream, allowance, times.start, _NO_LIMIT)
    decided = _decide(decoder, blocks) + _sound(decoder.finish(terminated=True))
    error = twin - word_of(word.field, stream.n, decided, times.start)
    narration.end_sequential(trace, word, error, lost, times, spent)
    return error


def _search_trellis(stream: StreamCode, word: Word, lost: Collection[Cell], trace: Trace) -> Word:
    narration.begin_viterbi(trace, stream)
    twin = _finite_twin(stream, word)
    times = times_of(twin, lost, before=stream.prepared(viterbi.run_up), after=0)
    blocks = blocks_of(twin, lost, times)
    survivors = viterbi.ViterbiDecoder(stream, times.start, _NO_LIMIT)
    decoder = LossGuard(stream, survivors, times.start, _NO_LIMIT)
    decided = _decide(decoder, blocks)
    # A nearest codeword may also go on after the received word has ended.
    while not survivors.is_at_rest:
        blocks.append((0,) * stream.n)
        decided += _decide(decoder, blocks[-1:])
    decided += _sound(decoder.finish(terminated=True))
    error = twin - word_of(word.field, stream.n, decided, times.start)
    narration.end_viterbi(trace, word, error, lost, range(times.start, times.start + len(blocks)))
    return error


def _finite_error(
    search: Callable[[StreamCode, Word, Collection[Cell], Trace], Word],
    code: Decodable,
    received: Word,
    trace: Trace,
) -> Word:
    """Search on the nodes that are not erased entirely, and then fill the erased ones."""
    word, lost = arrived_and_lost(received)
    if not word.erasures:
        return search(code.stream_code, word, lost, trace)
    nodes = [j for j in range(code.n) if j not in word.erasures]
    if (stream := code.stream_code.punctured(tuple(nodes))) is None:
        raise DecodingFailure(
            f"The word has {counted(len(word.erasures), 'erasure')}, and the other symbols do not "
            "determine what was erased.",
            "too-many-erasures",
        )
    narration.record_punctured(trace, nodes)
    kept = Word(word.field, [word[j] for j in nodes])
    cells = {(t, nodes.index(j)) for t, j in lost if j in nodes}
    found = dict(zip(nodes, search(stream, kept, cells, trace), strict=True))
    error = Word(word.field, [found.get(j, 0) for j in range(code.n)])
    return Word(word.field, error + code.decode(word - error).error)


def _finite_twin(stream: StreamCode, word: Word) -> Word:
    """Return a word with finitely many scalars that differs from this one by a codeword."""
    if is_finite(word):
        return word
    twin = word - (word @ stream.right_inverse) @ stream.generator_matrix
    if not is_finite(twin):
        raise DecodingFailure(
            "The word differs from every codeword in infinitely many scalars, so counting scalars "
            "cannot choose one. The decoders auto and window correct errors that never end."
        )
    return twin


def _decide(decoder: Corrector, blocks: list[Received]) -> list[Block]:
    batches = (blocks[start : start + _BATCH] for start in range(0, len(blocks), _BATCH))
    return [block for batch in batches for block in _sound(decoder.extend(batch))]


def _sound(decisions: Sequence[Decision]) -> list[Block]:
    """Return the decided blocks, or raise the first verdict that a tick is lost."""
    if Lost in map(type, decisions):
        verdict = next(each for each in decisions if isinstance(each, Lost))
        raise DecodingFailure(verdict.reason, verdict.kind)
    return cast(list[Block], list(decisions))
