"""The commands info and weight, which describe a code and a word."""

import argparse

from dcc_core import InvalidInput
from dcc_core.cli.checking import add_check, print_checks, run_checks
from dcc_core.cli.command_input import Input
from dcc_core.cli.distances import DISTANCES, add_search, distance_fields, minimum_fields
from dcc_core.cli.options import Commands, add_command, described_code, names
from dcc_core.cli.output import print_fields, print_json
from dcc_core.codes.code import Code
from dcc_core.codes.families import lengths_by_family, require_decoder
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.codes.twisted import TwistedCode
from dcc_core.errors import require_choice
from dcc_core.export.worked import plain
from dcc_core.notation.ranges import listed

# What --show adds, as attributes of the code. These can be slow or long for a large code.
_EXTRAS = {
    "points": ["points"],
    "generator-matrix": ["generator_matrix"],
    "check-matrix": ["check_matrix"],
    "N": ["N"],
    "forney-indices": ["forney_indices", "degree"],
    "polynomial-generator-matrix": ["polynomial_generator_matrix", "forney_indices", "degree"],
    **{part: [] for part in DISTANCES},
}


def add_commands(commands: Commands) -> None:
    info = add_command(commands, "info", "describe a code", _info, any_family=True)
    info.add_argument(
        "--show",
        type=names,
        action="extend",
        default=[],
        metavar="PARTS",
        help=f"also print any of: {', '.join(_EXTRAS)}, all",
    )
    add_search(info)
    add_check(info)
    add_command(
        commands,
        "weight",
        "give a word's Hamming and rank weight",
        _weight,
        reads="word",
        any_family=True,
    )


def _info(args: argparse.Namespace) -> int:
    for part in args.show:
        require_choice("--show", part, [*_EXTRAS, "all"])
    code = described_code(args, {})
    parts = _EXTRAS if "all" in args.show else args.show
    names = [name for part in parts for name in _EXTRAS[part] if hasattr(type(code), name)]
    extras = {name: getattr(code, name) for name in names}
    minimum, distances = minimum_fields(code, args), distance_fields(code, parts, args)
    checks = run_checks(require_decoder(code)) if args.check else []
    if args.json:
        record = _record(code) | minimum
        record |= {name: plain(value) for name, value in extras.items()} | distances
        print_json(record | ({"checks": [check._asdict() for check in checks]} if checks else {}))
    else:
        fields = _summary(code) | minimum
        for name, value in extras.items():
            label = name.replace("_", " ").replace("forney", "Forney")
            fields[label] = listed(value) if isinstance(value, tuple) else value
        print_fields(fields | distances)
        print_checks(checks)
    return 0 if all(check.passed for check in checks) else 1


def _record(code: Code) -> dict[str, object]:
    record: dict[str, object] = {
        "family": code.FAMILY,
        **code.parameters,
        **{fact.name: str(fact.value) for fact in code.facts()},
        "p": code.p,
        "n": code.n,
        "k": code.k,
        "lengths": lengths_by_family(code.field.base),
        "generator": plain(code.generator) if isinstance(code, TwistedCode) else None,
    }
    if isinstance(code, ReedSolomonCode):
        record["tau"] = code.tau
    return record


def _summary(code: Code) -> dict[str, object]:
    fields: dict[str, object] = {
        "family": code.FAMILY,
        "field": f"GF({code.q})(z)" + (f", with {code.modulus} = 0" if code.modulus else ""),
        "full lengths": "; ".join(
            f"{name} {', '.join(map(str, lengths))}"
            for name, lengths in lengths_by_family(code.field.base).items()
        ),
        "length n": code.n,
        "dimension k": code.k,
    }
    if isinstance(code, ReedSolomonCode):
        reach = f"v errors and f erasures with 2v + f <= {code.d - 1}"
        if not code.corrects:
            reach = f"nothing, because of the offset r = {code.r}"
        fields |= {"designed distance d": code.d, "tau": code.tau, "corrects": reach}
    fields |= {fact.label: fact.value for fact in code.facts()}
    if isinstance(code, TwistedCode):
        return fields | {"generator": code.generator}
    return fields | {"generator matrix": code.generator_matrix}


def _weight(args: argparse.Namespace) -> int:
    source = Input(args, "word")
    code, word = source.code, source.word()
    if word.erasures:
        raise InvalidInput(f"symbol {word.erasures[0]} is erased, so the word has no weight")
    rank = code.rank_weight(word) if isinstance(code, TwistedCode) else None
    is_codeword = word in code
    if args.json:
        record = {"weight": word.weight, "support": word.support, "rank_weight": rank}
        print_json(record | {"in_code": is_codeword})
    else:
        fields = {"weight": word.weight, "support": listed(word.support)}
        fields |= {} if rank is None else {"rank weight": rank}
        print_fields(fields | {"in the code": "yes" if is_codeword else "no"})
    return 0
