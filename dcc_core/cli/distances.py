"""The distances that `dcc info` searches for, and its ranking of α.

Each function returns fields: keyed for JSON if `args.json` is set, and otherwise by their labels.
"""

import argparse
from collections.abc import Collection, Sequence

from dcc_core.cli.output import aligned
from dcc_core.codes.alphas import SURVEY_BUDGET, Survey, rank_alphas
from dcc_core.codes.code import Code
from dcc_core.convolutional.distances.bounds import Bounds
from dcc_core.convolutional.distances.budget import DEFAULT_BUDGET
from dcc_core.convolutional.distances.result import FreeDistance
from dcc_core.convolutional.distances.searches import Distances
from dcc_core.errors import InvalidInput
from dcc_core.export.worked import plain
from dcc_core.notation.phrases import listed

DISTANCES = FREE, COLUMNS = "free-distance", "column-distances"
ALPHAS = "alphas"
_ADVICE = "raise --budget to narrow this"
_COLUMNS_RANKED = 8


def add_search(parser: argparse.ArgumentParser) -> None:
    """Add the options that steer the searches."""
    parser.add_argument(
        "--depth", type=int, metavar="J", help="give the column distances d_0 to d_J"
    )
    parser.add_argument(
        "--compare-alpha",
        dest="alphas",
        action="append",
        metavar="ALPHA",
        help="rank this alpha beside the code's own, in place of suggested ones; may be repeated",
    )
    parser.add_argument(
        "--budget",
        type=int,
        metavar="STEPS",
        help=f"steps that the search for a distance may take (default: {DEFAULT_BUDGET}, and "
        f"{SURVEY_BUDGET} for each alpha of a ranking)",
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
    """Return the free distance and the column distances, if `parts` or --depth asks for them."""
    fields = _free(code, args) if FREE in parts else {}
    return fields | (_columns(code, args) if COLUMNS in parts or args.depth is not None else {})


def _budget(args: argparse.Namespace, default: int = DEFAULT_BUDGET) -> int:
    return default if args.budget is None else int(args.budget)


def _bounds(found: FreeDistance) -> dict[str, object]:
    return {"lower": found.lower, "upper": found.upper, "exact": found.exact}


def _free(code: Code, args: argparse.Namespace) -> dict[str, object]:
    found, singleton = code.free_distance(_budget(args)), code.singleton_bound
    if args.json:
        return {
            "free_distance": _bounds(found) | {"witness": plain(found.witness)},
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
    exact, lower = distances.first_columns(depth, _budget(args))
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


def alpha_ranking(code: Code, args: argparse.Namespace) -> dict[str, object]:
    """Return the code and those with another α, the best for scattered errors first."""
    ranking = rank_alphas(code, args.alphas, budget=_budget(args, SURVEY_BUDGET))
    if args.json:
        return {"alphas": [_ranked_record(each, code) for each in ranking]}
    head = ["alpha", "free distance", "Singleton bound", "degree", "column distances"]
    table = aligned([head, *(_ranked_cells(each, code) for each in ranking)])
    advice = "" if all(each.free_distance.exact for each in ranking) else f" ({_ADVICE})"
    return {f"choices of alpha, the best that is proven first{advice}": table}


def _ranked_record(survey: Survey, own: Code) -> dict[str, object]:
    return {
        "alpha": str(survey.alpha),
        "in_use": survey.code is own,
        "free_distance": _bounds(survey.free_distance),
        "singleton_bound": survey.code.singleton_bound,
        "degree": survey.code.degree,
        "column_distances": survey.columns.exact,
        "later_column_distances_at_least": survey.columns.lower,
    }


def _ranked_cells(survey: Survey, own: Code) -> Sequence[str]:
    code, columns = survey.code, survey.columns.exact[:_COLUMNS_RANKED]
    alpha = f"{survey.alpha}{' (in use)' if code is own else ''}"
    numbers = map(str, (survey.free_distance, code.singleton_bound, code.degree))
    return [alpha, *numbers, listed(columns) if columns else f"at least {survey.columns.lower}"]
