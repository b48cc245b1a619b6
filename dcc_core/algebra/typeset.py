"""What every mathematical object shows in a terminal and in Jupyter."""

from abc import ABC, abstractmethod


class Typeset(ABC):
    __slots__ = ()

    @abstractmethod
    def __str__(self) -> str:
        """Text that parses back."""

    @abstractmethod
    def latex(self) -> str:
        """LaTeX for math mode."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"
