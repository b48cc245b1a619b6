"""The Encoder tab: the Workbench's code as shift registers, its distances, and other α."""

from collections import Counter
from itertools import islice

from dcc_core import InvalidInput, Word
from dcc_core.bridge.call import Call, Command
from dcc_core.bridge.encoder.circuit import Circuit
from dcc_core.bridge.inputs import Fields, read_any_code, read_code_with_notes, read_integer
from dcc_core.bridge.transmission import Transmission, read_transmission
from dcc_core.bridge.values import CROWDED_CELL_WIDTH, WINDOW_SYMBOLS, Json, cell
from dcc_core.codes.alphas import SUGGESTED_ALPHAS, SURVEY_BUDGET, other_alphas, survey
from dcc_core.codes.encoders.registry import chosen_encoder
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.codes.twisted import TwistedCode
from dcc_core.convolutional.distances.bounds import Bounds
from dcc_core.convolutional.distances.budget import DEFAULT_BUDGET
from dcc_core.errors import require_integer
from dcc_core.notation.notes import notes_to

# An encoder past these sizes is not drawn. A column is an input or a cell.
_MOST_COLUMNS = 48
_MOST_OUTPUTS = 20
_BUDGETS = (SURVEY_BUDGET, DEFAULT_BUDGET // 4, DEFAULT_BUDGET)  # one for each effort
_MINIMAL = "polynomial"


def _encoder(fields: Fields, _: Call) -> Json:
    """Return the sizes of the code and of its encoder, with the circuit if it can be drawn."""
    transmission, (code, notes) = read_transmission(fields), read_code_with_notes(fields)
    encoder, circuit = _chosen_circuit(transmission)
    lengths = code.forney_indices if circuit is None else circuit.lengths
    drawing = None
    if circuit is not None and _fits(transmission, sum(lengths)):
        drawing = _clocked(transmission, circuit) | {"sameEncoder": transmission.encoder == encoder}
    return {
        "latex": code.latex(),
        "name": repr(code),
        "notes": notes,
        "q": code.q,
        "p": code.p,
        "n": code.n,
        "k": code.k,
        "degree": code.degree,
        "cells": sum(lengths),
        "registers": sorted(Counter(lengths).items()),
        "hasAlpha": isinstance(code, ReedSolomonCode),
        "circuit": drawing,
    }


def _fits(transmission: Transmission, cells: int) -> bool:
    code = transmission.code
    return 0 < cells + code.k <= _MOST_COLUMNS and code.n <= _MOST_OUTPUTS


def _chosen_circuit(transmission: Transmission) -> tuple[str, Circuit | None]:
    """Return the name of the encoder to draw, and its circuit unless even the least is too large.

    A code that was given by a matrix is drawn with the Workbench's encoder, if that is causal.
    Any other is drawn with its minimal encoder.
    """
    code = transmission.code
    if not _fits(transmission, code.degree):
        return _MINIMAL, None
    if not isinstance(code, TwistedCode):
        matrix = chosen_encoder(transmission.encoder).basis_of(code).matrix
        if Circuit.is_causal(matrix):
            return transmission.encoder, Circuit(matrix)
    return _MINIMAL, Circuit(code.polynomial_generator_matrix)


def _clocked(transmission: Transmission, circuit: Circuit) -> Json:
    """Run the Workbench's message through the circuit, or a single 1 if it has no message."""
    code, message, fault = transmission.code, None, None
    try:
        message = transmission.message
    except InvalidInput as error:
        fault = str(error)
    impulse = Word(code.field, [1] + [0] * (code.k - 1))
    return {
        "taps": circuit.taps,
        "feedback": circuit.feedback,
        "ownMessage": message is not None,
        "fault": fault,
        **circuit.run(impulse if message is None else message)._asdict(),
    }


def _distances(fields: Fields, _: Call) -> Json:
    """Return what a search with the budget of this `effort` proves about the distances."""
    code = read_any_code(fields)
    effort = require_integer("effort", read_integer(fields, "effort", 0), 0, len(_BUDGETS) - 1)
    with notes_to(lambda _: None):  # the tab already shows that a matrix is catastrophic
        found = survey(code, _BUDGETS[effort])
    free, (columns, later) = found.free_distance, found.columns
    bounds = Bounds(code.n, code.k, code.degree)
    times = range(bounds.depth + 1)
    settled = free.exact and len(columns) == len(times)
    alpha = found.alpha
    return {
        "name": repr(code),
        "alpha": None if alpha is None else cell(alpha, CROWDED_CELL_WIDTH) | {"whole": str(alpha)},
        "degree": code.degree,
        "lower": free.lower,
        "upper": free.upper,
        "singleton": code.singleton_bound,
        "witness": [cell(symbol) for symbol in free.witness[:WINDOW_SYMBOLS]],
        "witnessIsCut": code.n > WINDOW_SYMBOLS,
        "witnessText": str(free.witness),
        "columns": columns,
        "laterColumns": later,
        "columnBounds": [bounds.column(j) for j in times],
        "nextEffort": None if settled or effort + 1 == len(_BUDGETS) else effort + 1,
        "merit": found.merit,
    }


def _alphas(fields: Fields, _: Call) -> list[str]:
    """Return the α that the tab suggests. A code that has no α gets none."""
    code = read_any_code(fields)
    others = other_alphas(code) if isinstance(code, ReedSolomonCode) else ()
    return [str(alpha) for alpha in islice(others, SUGGESTED_ALPHAS)]


COMMANDS: dict[str, Command] = {"encoder": _encoder, "distances": _distances, "alphas": _alphas}
