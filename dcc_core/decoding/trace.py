"""The record of a decoding, which the page, the command line and the exports all render."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from string import Template

from dcc_core.algebra.matrix import Matrix
from dcc_core.algebra.ore import OrePolynomial
from dcc_core.algebra.typeset import Displayed
from dcc_core.algebra.word import Word
from dcc_core.decoding.steps import DESCRIPTIONS, WITH_ERASURES, Description
from dcc_core.decoding.wording import PAPERS_NOTATION

Value = int | tuple[int, ...] | Word | Matrix | OrePolynomial


class Step:
    """One value with its explanation. `shape` is a matrix's size, known before its value."""

    def __init__(
        self,
        key: str,
        compute: Callable[[], Value],
        shape: tuple[int, int] | None,
        description: Description | None = None,
        notation: Mapping[str, str] = PAPERS_NOTATION,
    ) -> None:
        self.key, self._compute, self.shape, self._notation = key, compute, shape, notation
        self.title, self.symbol, self._formula, self._why = description or DESCRIPTIONS[key]

    @cached_property
    def value(self) -> Value:
        return self._compute()

    @cached_property
    def formula(self) -> str:
        return Template(self._formula).substitute(self._notation)

    @cached_property
    def why(self) -> str:
        return Template(self._why).substitute(self._notation)

    def __getstate__(self) -> dict[str, object]:
        """A closure cannot be pickled, so its value is. A partial stays uncomputed."""
        if isinstance(self._compute, partial):
            return vars(self)
        return {**vars(self), "value": self.value, "_compute": None}

    def __repr__(self) -> str:
        return f"Step({self.key!r})"


class Trace(Displayed, Mapping[str, Value]):
    """The intermediate values by name, in the order that the decoder reached them.

    `columns` gives the position of each column of rho_N, H_rho, H_prime and B.
    """

    def __init__(
        self, columns: tuple[int, ...], notation: Mapping[str, str] = PAPERS_NOTATION
    ) -> None:
        self.columns, self._notation = columns, notation
        self._steps: dict[str, Step] = {}
        self._described: dict[str, Description] = {}

    @property
    def steps(self) -> list[Step]:
        return list(self._steps.values())

    def describe(self, descriptions: Mapping[str, Description]) -> None:
        """Add a decoder's own kinds of value to those of `steps.py`, or reword one."""
        self._described.update(descriptions)

    def record(self, **values: Value) -> None:
        for key, value in values.items():
            shape = value.shape if isinstance(value, Matrix) else None
            self.defer(key, partial(values.__getitem__, key), shape)

    def defer(
        self, key: str, compute: Callable[[], Value], shape: tuple[int, int] | None = None
    ) -> None:
        """Record a value that the decoder can do without; it is computed if someone looks."""
        description = self._described.get(key)
        if not description and key in WITH_ERASURES and "erasure_operator" in self._steps:
            description = DESCRIPTIONS[key]._replace(formula=WITH_ERASURES[key])
        self._steps[key] = Step(key, compute, shape, description, self._notation)

    def __getitem__(self, key: str) -> Value:
        return self._steps[key].value

    def __contains__(self, key: object) -> bool:
        return key in self._steps

    def __iter__(self) -> Iterator[str]:
        return iter(self._steps)

    def __len__(self) -> int:
        return len(self._steps)

    def __repr__(self) -> str:
        return f"Trace({', '.join(self)})"

    def latex(self) -> str:
        lines = (f"{step.symbol} &= {_latex(step.value)}" for step in self.steps)
        return r"\begin{aligned} " + r" \\ ".join(lines) + r" \end{aligned}"


def _latex(value: Value) -> str:
    if isinstance(value, tuple):
        return r"\{" + ", ".join(map(str, value)) + r"\}"
    return str(value) if isinstance(value, int) else value.latex()
