"""Every value that the page can show or copy, by name."""

from collections.abc import Callable, Sequence
from typing import Any, cast

from dcc_core import DecodingFailure, InvalidInput, RationalFunction
from dcc_core.bridge.inputs import Fields, read_any_code
from dcc_core.bridge.transmission import Transmission, read_algorithm, read_transmission
from dcc_core.bridge.values import Exhibit, Mark, Value
from dcc_core.bridge.workbench.glossary import GLOSSARY
from dcc_core.codes.code import Code
from dcc_core.codes.facts import Fact
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.codes.twisted import TwistedCode
from dcc_core.decoding.trace import Step, Trace

STEP_PREFIX = "step."


def find_exhibit(fields: Fields, name: str) -> Exhibit:
    """Return the exhibit of this name, without computing any later stage of the transmission."""
    exhibits = code_exhibits(read_any_code(fields))
    if name not in exhibits:
        transmission, algorithm = read_transmission(fields), read_algorithm(fields)
        if name.startswith(STEP_PREFIX):
            trace = trace_of(transmission, algorithm)
            exhibits = _by_name(*(step_exhibit(transmission, trace, step) for step in trace.steps))
        elif name.startswith("decoded."):
            exhibits = result_exhibits(transmission, algorithm)
        else:
            exhibits = word_exhibits(transmission)
    if name not in exhibits:
        raise InvalidInput(f"there is no value named {name[:40]!r} here")
    return exhibits[name]


def code_exhibits(code: Code) -> dict[str, Exhibit]:
    """Return the values that depend only on the code, in the order that the page lists them."""
    n, k = code.n, code.k
    if isinstance(code, TwistedCode):
        own = _twisted_exhibits(code)
    else:
        own = [_exhibit("given", lambda: code.generator_matrix, shape=(k, n))]
    distances = [
        _exhibit("singleton", lambda: code.singleton_bound),
        _exhibit("witness", code.minimum_weight_codeword, columns=range(n), mark=_is_not_zero),
    ]
    return _by_name(
        *map(_fact_exhibit, code.facts()),
        *own,
        _exhibit("H", lambda: code.check_matrix, shape=(n, n - k)),
        _exhibit("basic", lambda: code.polynomial_generator_matrix, shape=(k, n)),
        _exhibit("dual", lambda: code.dual().polynomial_generator_matrix, shape=(n - k, n)),
        _exhibit("forney", lambda: code.forney_indices),
        _exhibit("degree", lambda: code.degree),
        *(distances if k else []),
    )


def _twisted_exhibits(code: TwistedCode) -> list[Exhibit]:
    n, k = code.n, code.k
    if isinstance(code, ReedSolomonCode):
        basis, evaluated = _exhibit("points", lambda: code.points, columns=range(n)), n
    else:
        basis, evaluated = _exhibit("elements", lambda: code.elements), n - k
    return [
        _exhibit("generator", lambda: code.generator),
        basis,
        _exhibit("G", lambda: code.generator_matrix, shape=(k, n)),
        _exhibit("N", lambda: code.N, shape=(n, evaluated)),
    ]


def _fact_exhibit(fact: Fact) -> Exhibit:
    return Exhibit(fact.name, fact.label, fact.latex, fact.help, lambda: fact.value)


def word_exhibits(transmission: Transmission) -> dict[str, Exhibit]:
    """Return the received word, and the message and its codeword if they are known."""
    nodes = range(transmission.code.n)
    exhibits = [_exhibit("received", lambda: transmission.received, columns=nodes)]
    if (message := transmission.message) is not None:
        exhibits.append(_exhibit("message", lambda: message))
        exhibits.append(_exhibit("sent", lambda: transmission.encode(message), columns=nodes))
    return _by_name(*exhibits)


def result_exhibits(transmission: Transmission, algorithm: str) -> dict[str, Exhibit]:
    """Return the decoded codeword, message and error, or nothing if the decoder refused."""
    result, nodes = transmission.outcome(algorithm), range(transmission.code.n)
    if isinstance(result, DecodingFailure):
        return {}
    return _by_name(
        _exhibit("decoded.codeword", lambda: result.codeword),
        _exhibit("decoded.message", lambda: result.message),
        _exhibit("decoded.error", lambda: result.error, columns=nodes, mark=_is_not_zero),
    )


def _exhibit(name: str, compute: Callable[[], Value], **layout: Any) -> Exhibit:
    return Exhibit(name, *GLOSSARY[name], compute, **layout)


def trace_of(transmission: Transmission, algorithm: str) -> Trace:
    """Return the steps of this decoder on the received word, whether or not it succeeded."""
    return cast(Trace, transmission.outcome(algorithm, trace=True).trace)


def located(trace: Trace) -> tuple[int, ...]:
    """Return the error positions, or none if the decoder stopped before it found them."""
    positions = trace.get("positions")
    return positions if isinstance(positions, tuple) else ()


def step_exhibit(transmission: Transmission, trace: Trace, step: Step) -> Exhibit:
    """Return the value of one step, with its columns labelled by node where they are nodes."""
    columns: Sequence[int] | None = None
    if step.key in ("rho_N", "H_rho", "H_prime", "B", "locator_values"):
        columns = trace.columns
    elif step.key == "values":
        columns = sorted({*located(trace), *transmission.received.erasures})
    elif step.key in ("error", "codeword"):
        columns = range(transmission.code.n)
    mark = _MARKS.get(step.key)
    if step.key.startswith("correction_"):  # the error of one tick
        mark = _is_not_zero
        columns = None if "nodes_left" in trace else range(transmission.code.n)
    name = STEP_PREFIX + step.key
    return Exhibit(name, step.title, step.symbol, "", lambda: step.value, step.shape, columns, mark)


def _is_zero(row: Sequence[RationalFunction], j: int) -> bool:
    return not row[j]


def _is_not_zero(row: Sequence[RationalFunction], j: int) -> bool:
    return bool(row[j])


_MARKS: dict[str, Mark] = {
    "rho_N": _is_zero,
    "locator_values": _is_zero,
    "H_rho": lambda row, _: sum(map(bool, row)) != 1,
    "B": _is_not_zero,
    "error": _is_not_zero,
}


def _by_name(*exhibits: Exhibit) -> dict[str, Exhibit]:
    return {exhibit.name: exhibit for exhibit in exhibits}
