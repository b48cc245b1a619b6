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
    """One value in a trace, with its explanation.

    Attributes:
        key: The value's name in the trace.
        title: A heading for the step.
        symbol: The value's symbol, in LaTeX.
        shape: The numbers of rows and columns if the value is a matrix, and otherwise None. It is
            known before the value is computed.
    """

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
        """The value, which may be computed only now."""
        return self._compute()

    @cached_property
    def formula(self) -> str:
        """The formula that defines the value, in LaTeX."""
        return Template(self._formula).substitute(self._notation)

    @cached_property
    def why(self) -> str:
        """A sentence or two on what the step is for."""
        return Template(self._why).substitute(self._notation)

    def __getstate__(self) -> dict[str, object]:
        """Compute the value before pickling, unless its recipe is a picklable `partial`."""
        if isinstance(self._compute, partial):
            return vars(self)
        return {**vars(self), "value": self.value, "_compute": None}

    def __repr__(self) -> str:
        return f"Step({self.key!r})"


class Trace(Displayed, Mapping[str, Value]):
    """The intermediate values of a decoding by name, in the order that the decoder reached them.

    It is a mapping.

    Attributes:
        columns: The positions that are not erased, which label the columns of rho_N, H_rho,
            H_prime and B.
        is_kept: Internal: False tells a decoder that no one will look, so it may skip costly steps.

    >>> from dcc_core import DifferentialRSCode
    >>> trace = DifferentialRSCode(5, 3).decode([1, 0, 0, 0, 0], trace=True).trace
    >>> trace["syndromes"], trace["rho"], trace.steps[0].title
    ((1, 1), x + 1/z, 'Syndromes')
    """

    is_kept = True

    def __init__(
        self, columns: tuple[int, ...], notation: Mapping[str, str] = PAPERS_NOTATION
    ) -> None:
        self.columns, self._notation = columns, notation
        self._steps: dict[str, Step] = {}
        self._described: dict[str, Description] = {}

    @property
    def steps(self) -> list[Step]:
        """The values in order, each with its title, formula and purpose."""
        return list(self._steps.values())

    def describe(self, descriptions: Mapping[str, Description]) -> None:
        """Internal: add descriptions of a decoder's own values, or replace those in `steps.py`."""
        self._described.update(descriptions)

    def record(self, **values: Value) -> None:
        """Record values that are already computed, under the names of the keywords."""
        for key, value in values.items():
            shape = value.shape if isinstance(value, Matrix) else None
            self.defer(key, partial(values.__getitem__, key), shape)

    def defer(
        self, key: str, compute: Callable[[], Value], shape: tuple[int, int] | None = None
    ) -> None:
        """Record a value that the decoder does not need, to be computed when it is first read."""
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
        """Return all the values as aligned equations in LaTeX."""
        lines = (f"{step.symbol} &= {_latex(step.value)}" for step in self.steps)
        return r"\begin{aligned} " + r" \\ ".join(lines) + r" \end{aligned}"


def _latex(value: Value) -> str:
    if isinstance(value, tuple):
        return r"\{" + ", ".join(map(str, value)) + r"\}"
    return str(value) if isinstance(value, int) else value.latex()
