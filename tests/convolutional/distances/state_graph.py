"""Distances by listing every branch of every state: slow, and independent of the library."""

from functools import cache, reduce
from heapq import heappop, heappush
from itertools import product


def scalar_weight(word):
    assert all(f.denominator.degree == 0 for f in word)
    return sum(c != 0 for f in word for c in f.numerator.coefficients)


class StateGraph:
    """Of a polynomial matrix of full rank. A state is each row's past inputs, latest first."""

    def __init__(self, matrix):
        self.base = matrix.field.base
        self.taps = [[f.numerator.coefficients for f in row] for row in matrix]
        self.zero = tuple((0,) * (max(map(len, row)) - 1) for row in self.taps)
        self.branches = cache(self._branches)

    def _branches(self, state):
        """The weight and the next state for each input, the zero input first."""
        found = []
        for inputs in product(range(self.base.q), repeat=len(state)):
            held = [(u, *past) for u, past in zip(inputs, state, strict=True)]
            weight = 0
            for column in zip(*self.taps, strict=True):
                pairs = zip(held, column, strict=True)
                terms = (t for row, taps in pairs for t in map(self.base.multiply, row, taps))
                weight += reduce(self.base.add, terms, 0) != 0
            found.append((weight, tuple(row[:-1] for row in held)))
        return found

    def free_distance(self):
        """Right if the matrix is not catastrophic."""
        heap, done = sorted(self.branches(self.zero)[1:]), set()
        while (top := heappop(heap))[1] != self.zero:
            if top[1] not in done:
                done.add(top[1])
                for weight, state in self.branches(top[1]):
                    heappush(heap, (top[0] + weight, state))
        return top[0]

    def column_distances(self, depth):
        """Right if the matrix has full rank at z = 0."""
        paths, distances = self.branches(self.zero)[1:], []
        for _ in range(depth + 1):
            best = {state: weight for weight, state in sorted(paths, reverse=True)}
            distances.append(min(best.values()))
            paths = [(w + more, after) for s, w in best.items() for more, after in self.branches(s)]
        return tuple(distances)
