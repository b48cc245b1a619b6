"""A worked decoding, successful or not, as a LaTeX document or as a Python script."""

from collections.abc import Iterable

from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.export.document import write_document
from dcc_core.export.script import write_script
from dcc_core.export.worked import work_through

__all__ = ["latex_document", "python_script"]


def latex_document(
    code: ReedSolomonCode,
    received: object,
    algorithm: str = "auto",
    erasures: Iterable[int] = (),
    encoder: str = "generator",
) -> str:
    """Every step of the decoding, for pdflatex with amsmath alone."""
    return write_document(work_through(code, received, algorithm, erasures, encoder))


def python_script(
    code: ReedSolomonCode,
    received: object,
    algorithm: str = "auto",
    erasures: Iterable[int] = (),
    encoder: str = "generator",
) -> str:
    """A script that repeats the decoding, prints each step and stops if one comes out otherwise."""
    return write_script(work_through(code, received, algorithm, erasures, encoder))
