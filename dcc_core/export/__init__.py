"""A worked decoding, successful or not, as a LaTeX document or as a Python script."""

from collections.abc import Iterable

from dcc_core.codes.code import Code
from dcc_core.export.document import write_document
from dcc_core.export.script import write_script
from dcc_core.export.worked import work_through

__all__ = ["latex_document", "python_script"]


def latex_document(
    code: Code,
    received: object,
    algorithm: str = "auto",
    erasures: Iterable[int] = (),
    encoder: str = "generator",
    *,
    budget: int | None = None,
) -> str:
    """Return every step of a decoding as a document for pdflatex, which needs only amsmath.

    The arguments are those of `code.decode`. If the decoding fails, the document gives the reason
    and the steps up to it.

    Examples:
        >>> from dcc_core import DifferentialRSCode
        >>> document = latex_document(DifferentialRSCode(q=5, d=3), "z, 0, 0, 0, 0")
        >>> "Algorithm 2 finds an error at position 0" in document
        True
    """
    return write_document(work_through(code, received, algorithm, erasures, encoder, budget=budget))


def python_script(
    code: Code,
    received: object,
    algorithm: str = "auto",
    erasures: Iterable[int] = (),
    encoder: str = "generator",
    *,
    budget: int | None = None,
) -> str:
    """Return a script that repeats a decoding, prints each step, and stops if one has changed.

    The arguments are those of `code.decode`.

    Examples:
        >>> from dcc_core import DifferentialRSCode
        >>> script = python_script(DifferentialRSCode(q=5, d=3), "z, 0, 0, 0, 0")
        >>> 'check("positions", [0])' in script
        True
    """
    return write_script(work_through(code, received, algorithm, erasures, encoder, budget=budget))
