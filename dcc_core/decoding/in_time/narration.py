"""The steps that the decoders in time record in a trace.

After the matrices that a decoder works from, there is one step for each of the first ticks that it
corrected. Those are written only if the trace is kept, since they cost more than the decoding.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice

from dcc_core.algebra.word import Word
from dcc_core.convolutional.decoders.diagonal_code import Diagonals
from dcc_core.convolutional.decoders.fano import BIT, error_penalty, tick_trees
from dcc_core.convolutional.decoders.node_sets import window_length
from dcc_core.convolutional.decoders.skewing import best_skew
from dcc_core.convolutional.decoders.trellis import Trellis
from dcc_core.convolutional.streams.stream_code import StreamCode
from dcc_core.convolutional.time_sequence import Cell, first_time, series
from dcc_core.decoding.steps import DESCRIPTIONS, Description
from dcc_core.decoding.trace import Trace
from dcc_core.notation.phrases import counted

_MOST_TICKS_SHOWN = 8

_DESCRIPTIONS = {
    "nodes_left": Description(
        "Nodes that are not erased",
        "J",
        r"J = \{ j : y_j \text{ is not erased} \}",
        "The search runs on these nodes alone, numbered from 0 again in the steps that follow. The "
        "erased nodes are filled from them at the end.",
    ),
    "H_minimal": Description(
        "Minimal check matrix",
        "H",
        r"c\, H^\top = 0, \quad \operatorname{rank} H(0) = n - k",
        "Its entries are polynomials, so each check looks back over a few ticks only.",
    ),
    "G_minimal": Description(
        "Minimal generator matrix",
        "G",
        r"c = u\, G",
        "Every codeword is a path through the contents of this encoder's registers.",
    ),
    "syndromes": DESCRIPTIONS["syndromes"]._replace(
        formula=r"s = y\, H^\top = e\, H^\top",
        why="The coefficient of z^t is what the checks find at tick t. It is zero until the first "
        "damage, and it depends on the error alone.",
    ),
    "window": Description(
        "Window",
        "W",
        r"2v + f < d \text{ in every } W \text{ ticks}",
        "A codeword is non-zero on d nodes or more in its first W ticks. So any explanation of W "
        "ticks by v wrong nodes and f nodes with losses, with 2v + f < d, has their first right.",
    ),
    "endless": Description(
        "Damage that never ends",
        r"e_\infty",
        r"e_\infty\, H^\top = s - \textstyle\sum_t e_t z^t H^\top",
        "This is the error on the erased nodes, and whatever else goes on for ever. It is a "
        "rational function on a few nodes, so the decoder by node finds it.",
    ),
    "states": Description(
        "States",
        "|S|",
        r"|S| = q^{\deg G}",
        "A state is one content of the registers, and a path's metric is the number of scalars in "
        "which it differs from what arrived. Of the paths to one state, the decoder keeps only the "
        "one with the least metric, since whatever follows costs them all the same.",
    ),
    "delays": Description(
        "Delays of the nodes",
        "D",
        r"y'_j = D_j\, y_j",
        "The search reads each node so much later. That changes no distance, and it makes an error "
        "show in the checks sooner.",
    ),
    "budget": Description(
        "Budget",
        "B",
        r"N \le B \text{ for any one difficulty}",
        "The search gives up when it has spent this many steps without getting on.",
    ),
    "free_nodes": Description(
        "Free nodes",
        "F",
        r"H(0) \text{ is invertible on the other nodes}",
        "A path is a guess at the error, tick by tick. In each tick it may change these nodes at "
        "will, and the checks then force its changes to the others. A lost node is made a forced "
        "one where possible.",
    ),
    "penalty": Description(
        "Cost of a wrong scalar, in bits",
        r"\Delta",
        r"\mu = \textstyle\sum_{t,j} \left( \log_2 \frac{P(y_{t,j} \mid c_{t,j})}{P(y_{t,j})} "
        r"- \frac{k}{n} \log_2 q \right)",
        "A path's metric μ says how likely it is. It rises with each scalar that the path keeps, "
        "and is about this much lower for each that the path changes. The decoder always extends "
        "the path with the highest metric, so a wrong guess, which forces many changes, is soon "
        "left behind.",
    ),
    "steps": Description(
        "Steps of the search",
        "N",
        r"N = \#\{\text{branches tried beside the received ones}\}",
        "The work grows with the damage, and not with the number of states.",
    ),
    "damaged_ticks": Description(
        "Ticks that were corrected",
        "T",
        r"T = \{ t : e_t \ne 0 \text{, or a scalar was lost at } t \}",
        f"The steps that follow show up to {_MOST_TICKS_SHOWN} of them, in order.",
    ),
    "wrong_scalars": Description(
        "Wrong scalars",
        r"\operatorname{wt}(e)",
        r"\operatorname{wt}(e) = \#\{ (t, j) : e_{t,j} \ne 0 \text{ and not lost} \}",
        "This is the distance, in scalars, between what arrived and the codeword that was found.",
    ),
    "error": DESCRIPTIONS["error"]._replace(formula=r"e = \textstyle\sum_t e_t z^t"),
    "codeword": DESCRIPTIONS["codeword"]._replace(
        why="Subtracting the error leaves a word that passes every check at every tick."
    ),
}


def record_punctured(trace: Trace, nodes: Sequence[int]) -> None:
    """Record the nodes on which the search runs when others are erased entirely."""
    trace.describe(_DESCRIPTIONS)
    trace.record(nodes_left=tuple(nodes))


def begin_window(trace: Trace, code: StreamCode, word: Word) -> None:
    """Record what the window decoder starts from."""
    _record_checks(trace, code, word)
    if code.has_monomial_points:
        why = (
            "This code's points are monomials, so each diagonal of W ticks is a classical "
            "Reed-Solomon word. It can have v wrong and f lost scalars, with 2v + f < d, by itself."
        )
        formula = r"2v + f < d \text{ on every diagonal}"
        trace.describe({"window": _DESCRIPTIONS["window"]._replace(formula=formula, why=why)})
    trace.record(window=code.prepared(window_length))


def record_endless(trace: Trace, error: Word) -> None:
    """Record the part of the error that was found by node, after the windows."""
    trace.record(endless=error)


def end_window(
    trace: Trace,
    code: StreamCode,
    word: Word,
    error: Word,
    lost: Collection[Cell],
    times: range,
) -> None:
    """Record, for each corrected tick, the damage in its window or on its diagonals."""
    if not trace.is_kept:
        return
    damage, length = _Damage(word, error, lost, times), code.prepared(window_length)

    def count(cells: Collection[Cell]) -> str:
        losing = {j for _, j in damage.lost.intersection(cells)}.union(word.erasures)
        wrong = {j for _, j in damage.wrong.intersection(cells)} - losing
        total = 2 * len(wrong) + len(losing)
        outcome = (
            f"2v + f = {total} < {code.distance}"
            if total < code.distance
            else f"2v + f = {total} is past the guarantee, but the checks still determine this tick"
        )
        return f"{_nodes(wrong)} wrong and {_nodes(losing)} losing scalars, so {outcome}."

    def by_window(time: int) -> str:
        cells = [(t, j) for t in range(time, time + length) for j in range(code.n)]
        return (
            f"The syndromes of ticks {time} to {time + length - 1} are explained by {count(cells)}"
        )

    def by_diagonals(time: int) -> str:
        lags = code.prepared(Diagonals).lags
        return " ".join(
            f"The diagonal through node {node} has "
            + count([(time - lags[node] + lag, j) for j, lag in enumerate(lags)])
            for node in damage.nodes_at(time)
        )

    damage.record(trace, by_diagonals if code.has_monomial_points else by_window)


def begin_sequential(trace: Trace, code: StreamCode, word: Word, budget: int) -> None:
    """Record what the sequential decoder starts from."""
    _record_checks(trace, code, word)
    delays, skewed = code.prepared(best_skew)
    if any(delays):
        trace.record(delays=Word(code.field, [code.field.z**delay for delay in delays]))
    if trace.is_kept:
        free = skewed.prepared(tick_trees)(0, 0).free_nodes
        trace.record(free_nodes=tuple(free), penalty=round(code.prepared(error_penalty) / BIT))
    trace.record(budget=budget)


def end_sequential(
    trace: Trace,
    word: Word,
    error: Word,
    lost: Collection[Cell],
    times: range,
    spent: Mapping[int, int],
) -> None:
    """Record, for each corrected tick, how much search it took to get past it."""
    if not trace.is_kept:
        return
    damage = _Damage(word, error, lost, times)
    following = dict(zip(damage.ticks, [*damage.ticks[1:], times.stop], strict=False))

    def explain(time: int) -> str:
        steps = sum(count for t, count in spent.items() if time <= t < following[time])
        if not steps:
            return "The checks force this correction on the best path, so it needs no search."
        return (
            "Keeping the free nodes as they came forces many changes. Between this tick and the "
            f"next damaged one, the decoder goes back and spends {counted(steps, 'step')} on other "
            "branches. The path with this correction is the one whose metric rises again."
        )

    trace.record(steps=sum(spent.values()))
    damage.record(trace, explain)


def begin_viterbi(trace: Trace, code: StreamCode) -> None:
    """Record what Viterbi's algorithm starts from."""
    trace.describe(_DESCRIPTIONS)
    trace.record(G_minimal=code.generator_matrix, states=code.prepared(Trellis).states)


def end_viterbi(
    trace: Trace, word: Word, error: Word, lost: Collection[Cell], times: range
) -> None:
    """Record, for each corrected tick, the metric of the path that survives to the end."""
    if not trace.is_kept:
        return
    damage = _Damage(word, error, lost, times)

    def explain(time: int) -> str:
        before = sum(t < time for t, _ in damage.wrong)
        here = sum(t == time for t, _ in damage.wrong)
        return (
            f"The surviving path's branch differs from {counted(here, 'scalar')} that arrived, so "
            f"its metric goes from {before} to {before + here}. No path to its state has less."
        )

    damage.record(trace, explain)


def _record_checks(trace: Trace, code: StreamCode, word: Word) -> None:
    trace.describe(_DESCRIPTIONS)
    if trace.is_kept:
        trace.record(H_minimal=code.check_matrix)
        trace.defer("syndromes", partial(code.check_matrix.__matmul__, Word(word.field, word)))


class _Damage:
    """The wrong and the lost scalars of a decoded word, as sets of times and nodes."""

    def __init__(self, word: Word, error: Word, lost: Collection[Cell], times: range) -> None:
        self._word, self._error, self._start, self.lost = word, error, times.start, frozenset(lost)
        self._columns = [series(f, times.start, len(times)) for f in error]
        self.wrong = frozenset(self._changed_cells()) - self.lost
        self.ticks = sorted({t for t, _ in self.wrong | self.lost})

    def _changed_cells(self) -> Iterator[Cell]:
        for j, column in enumerate(self._columns):
            yield from ((t, j) for t, scalar in enumerate(column, self._start) if scalar)

    def nodes_at(self, time: int) -> list[int]:
        """Return the nodes that are wrong or lost at this time."""
        cells = ((time, j) for j in range(len(self._columns)))
        return [cell[1] for cell in cells if cell in self.wrong or cell in self.lost]

    def _block(self, word: Word, time: int) -> Word:
        """Return the word's scalars at this time."""
        starts = (min(first_time(f), time) if f else time for f in word)
        scalars = (series(f, t, time - t + 1)[-1] for f, t in zip(word, starts, strict=True))
        return Word(word.field, [word.field.polynomial([c]) for c in scalars], word.erasures)

    def record(self, trace: Trace, explain: Callable[[int], str]) -> None:
        """Record the corrected ticks, a step for each of the first few, and the error's weight."""
        codeword = self._word - self._error
        trace.record(damaged_ticks=tuple(self.ticks))
        for number, time in enumerate(islice(self.ticks, _MOST_TICKS_SHOWN), 1):
            key, symbol = f"correction_{number}", f"e_{{{time}}}"
            arrived, decided = (self._block(each, time) for each in (self._word, codeword))
            shown = arrived.erasing([j for t, j in self.lost if t == time])
            formula = (
                rf"\begin{{aligned}} y_{{{time}}} &= {shown.latex()} \\ "
                rf"c_{{{time}}} = y_{{{time}}} - {symbol} &= {decided.latex()} \end{{aligned}}"
            )
            trace.describe({key: Description(f"Tick {time}", symbol, formula, explain(time))})
            trace.record(**{key: self._block(self._error, time)})
        trace.record(wrong_scalars=len(self.wrong))


def _nodes(nodes: Collection[int]) -> str:
    if not nodes:
        return "no node"
    return f"{'nodes' if len(nodes) > 1 else 'node'} {', '.join(map(str, sorted(nodes)))}"
