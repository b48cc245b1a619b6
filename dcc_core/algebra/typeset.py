"""Base classes that give mathematical objects their text, and their LaTeX for Jupyter."""

from abc import ABC, abstractmethod

from dcc_core.notation.style import LATEX, TEXT, Style


class Displayed(ABC):
    """An object that Jupyter typesets."""

    __slots__ = ()

    @abstractmethod
    def latex(self) -> str:
        """Return the object in LaTeX, for math mode."""

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self.latex()}$"


class Typeset(Displayed):
    """A value that is written by one method in every style. Its text can be read back."""

    __slots__ = ()

    @abstractmethod
    def written(self, style: Style) -> str:
        """Internal: return the value as text or LaTeX, according to the style."""

    def __repr__(self) -> str:
        return self.written(TEXT)

    def latex(self) -> str:
        """Return the value in LaTeX, for math mode."""
        return self.written(LATEX)
