"""The distances that `dcc info --show` searches for."""

import argparse
from collections.abc import Collection

from dcc_core.codes.code import Code
from dcc_core.convolutional.distances.bounds import Bounds
from dcc_core.convolutional.distances.budget import DEFAULT_BUDGET
from dcc_core.convolutional.distances.searches import Distances
from dcc_core.errors import InvalidInput
from dcc_core.export.worked import plain

DISTANCES = FREE, COLUMNS = "free-distance", "column-distances"
_ADVICE = "raise --budget to narrow this"


def add_search(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--depth", type=int, metavar="J", help="give the column distances d_0 to d_J"
    )
    parser.add_argument(
        "--budget",
        type=int,
        default=DEFAULT_BUDGET,
        metavar="STEPS",
        help="steps that the search for a distance may take (default: %(default)s)",
    )


def minimum_fields(code: Code, args: argparse.Namespace) -> dict[str, object]:
    """Return the minimum Hamming distance with a codeword of that weight, or why it is unknown."""
    try:
        distance, witness = code.minimum_distance(), code.minimum_weight_codeword()
    except InvalidInput as refusal:
        if args.json:
            return {"minimum_distance": None, "no_distance": str(refusal)}
        return {"true distance": f"not given: {refusal}"}
    if args.json:
        return {"minimum_distance": distance, "minimum_weight_codeword": plain(witness)}
    return {"true distance": distance, "lightest codeword": witness}


def distance_fields(
    code: Code, parts: Collection[str], args: argparse.Namespace
) -> dict[str, object]:
    """The parts that were asked for, keyed for JSON or for reading, as `args` says."""
    fields = _free(code, args) if FREE in parts else {}
    return fields | (_columns(code, args) if COLUMNS in parts or args.depth is not None else {})


def _free(code: Code, args: argparse.Namespace) -> dict[str, object]:
    found = code.free_distance(args.budget)
    singleton = Bounds(code.n, code.k, code.degree).singleton
    if args.json:
        record = {"lower": found.lower, "upper": found.upper, "exact": found.exact}
        return {
            "free_distance": record | {"witness": plain(found.witness)},
            "singleton_bound": singleton,
        }
    return {
        "free distance": found if found.exact else f"{found} ({_ADVICE})",
        "Singleton bound": singleton,
        f"word of {found.upper} scalars": found.witness,
    }


def _columns(code: Code, args: argparse.Namespace) -> dict[str, object]:
    distances = Distances(code.polynomial_generator_matrix)
    bounds = Bounds(code.n, code.k, code.degree)
    depth = bounds.depth if args.depth is None else args.depth
    exact, lower = distances.first_columns(depth, args.budget)
    limits, complete = [bounds.column(j) for j in range(depth + 1)], len(exact) > depth
    if args.json:
        return {
            "column_distances": [*exact, *[None] * (depth + 1 - len(exact))],
            "later_column_distances_at_least": lower,
            "column_bounds": limits,
        }
    rest = [] if complete else [f"at least {lower} from d_{len(exact)} on ({_ADVICE})"]
    return {
        "column distances": ", ".join([*map(str, exact), *rest]),
        "column bounds": ", ".join(map(str, limits)),
    }
