"""The best that any convolutional code of a given length, dimension and degree can do."""

from typing import NamedTuple

_USUAL_DEPTHS = 8, 24


class Bounds(NamedTuple):
    """Upper bounds on the distances of a code of length n, dimension k and this degree.

    >>> bounds = Bounds(n=11, k=5, degree=30)
    >>> bounds.singleton, bounds.column(0), bounds.column(1), bounds.depth
    (73, 7, 13, 11)
    """

    n: int
    k: int
    degree: int

    @property
    def singleton(self) -> int:
        """Rosenthal and Smarandache's generalised Singleton bound on the free distance."""
        return (self.n - self.k) * (self.degree // self.k + 1) + self.degree + 1

    def column(self, j: int) -> int:
        """Return the upper bound on the column distance d_j."""
        return min((self.n - self.k) * (j + 1) + 1, self.singleton)

    @property
    def depth(self) -> int:
        """The last j worth showing: the first whose bound is the Singleton bound, from 8 to 24."""
        least, most = _USUAL_DEPTHS
        return next((j for j in range(least, most) if self.column(j) == self.singleton), most)
