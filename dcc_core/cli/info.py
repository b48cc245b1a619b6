"""The commands `dcc info` and `dcc weight`, which describe a code and a word."""

import argparse

from dcc_core import ConvolutionalCode, InvalidInput
from dcc_core.cli.checking import add_check, print_checks, run_checks
from dcc_core.cli.command_input import Input
from dcc_core.cli.distances import (
    ALPHAS,
    DISTANCES,
    add_search,
    alpha_ranking,
    distance_fields,
    minimum_fields,
)
from dcc_core.cli.options import Commands, add_command, described_code, list_of, names
from dcc_core.cli.output import print_fields, print_json
from dcc_core.codes.alphas import free_distance_note
from dcc_core.codes.code import Code
from dcc_core.codes.families import lengths_by_family
from dcc_core.codes.reed_solomon import ReedSolomonCode
from dcc_core.codes.twisted import TwistedCode
from dcc_core.decoding.registry import decoders_for
from dcc_core.errors import require_choice
from dcc_core.export.worked import plain
from dcc_core.notation.phrases import listed

# The attributes of the code that each part of --show adds. They can be slow for a large code.
_ATTRIBUTES = {
    "points": ["points"],
    "generator-matrix": ["generator_matrix"],
    "check-matrix": ["check_matrix"],
    "N": ["N"],
    "forney-indices": ["forney_indices", "degree"],
    "polynomial-generator-matrix": ["polynomial_generator_matrix", "forney_indices", "degree"],
    "singleton-bound": ["singleton_bound"],
}
_ALL = (*_ATTRIBUTES, *DISTANCES)
_DECODERS = "decoders"
_PARTS = (*_ALL, "all", _DECODERS, ALPHAS)


def add_commands(commands: Commands) -> None:
    """Add `dcc info` and `dcc weight` to the parser."""
    info = add_command(commands, "info", "describe a code", _info)
    info.add_argument(
        "--show",
        **list_of(names, "PARTS"),
        default=[],
        help=f"also print any of: {', '.join(_ALL)}, or all of those with `all`; {_DECODERS}, "
        f"which apply to the code; {ALPHAS}, a ranking of other choices of alpha",
    )
    add_search(info)
    add_check(info)
    add_command(commands, "weight", "give a word's Hamming and rank weight", _weight, "word")


def _info(args: argparse.Namespace) -> int:
    for part in args.show:
        require_choice("--show", part, _PARTS)
    code = described_code(args, {})
    checks = run_checks(code) if args.check else []
    parts = [*_ALL, *args.show] if "all" in args.show else args.show
    fields = (_record(code) if args.json else _summary(code)) | minimum_fields(code, args)
    fields |= _attributes(code, parts, args.json) | distance_fields(code, parts, args)
    if _DECODERS in parts:
        decoders = [decoder.name for decoder in decoders_for(code)]
        fields["decoders"] = decoders if args.json else ", ".join(decoders)
    if ALPHAS in parts or args.alphas:
        fields |= alpha_ranking(code, args)
    elif advice := free_distance_note(code):
        fields["note"] = f"{advice} To compare some, add --show {ALPHAS}."
    if args.json:
        print_json(fields | ({"checks": [check._asdict() for check in checks]} if checks else {}))
    else:
        print_fields(fields)
        print_checks(checks)
    return 0 if all(check.passed for check in checks) else 1


def _attributes(code: Code, parts: list[str], as_json: bool) -> dict[str, object]:
    """Return the attributes that --show asks for, leaving out those that the family lacks."""
    wanted = (name for part in parts for name in _ATTRIBUTES.get(part, []))
    values = {name: getattr(code, name) for name in wanted if hasattr(type(code), name)}
    if as_json:
        return {name: plain(value) for name, value in values.items()}
    return {
        _label(name): listed(value) if isinstance(value, tuple) else value
        for name, value in values.items()
    }


def _label(name: str) -> str:
    return name.replace("_", " ").replace("forney", "Forney").replace("singleton", "Singleton")


def _record(code: Code) -> dict[str, object]:
    """Return what `dcc info --json` says of every code."""
    record: dict[str, object] = {
        "family": code.FAMILY,
        **code.parameters,
        **{fact.name: str(fact.value) for fact in code.facts()},
        "p": code.p,
        "n": code.n,
        "k": code.k,
    }
    if isinstance(code, TwistedCode):
        record["lengths"] = lengths_by_family(code.field.base)
        record["generator"] = plain(code.generator)
    if isinstance(code, ReedSolomonCode):
        record["tau"] = code.tau
    if isinstance(code, ConvolutionalCode):
        record["is_catastrophic"] = code.is_catastrophic
    return record


def _summary(code: Code) -> dict[str, object]:
    """Return what `dcc info` says of every code, keyed by the labels of its lines."""
    fields: dict[str, object] = {
        "family": code.FAMILY,
        "field": f"GF({code.q})(z)" + (f", with {code.modulus} = 0" if code.modulus else ""),
    }
    if isinstance(code, TwistedCode):
        lengths = lengths_by_family(code.field.base).items()
        fields["full lengths"] = "; ".join(f"{name} {listed(each)}" for name, each in lengths)
    fields |= {"length n": code.n, "dimension k": code.k}
    if isinstance(code, ReedSolomonCode):
        reach = f"v errors and f erasures with 2v + f <= {code.d - 1}"
        if not code.corrects:
            reach = f"nothing, because of the offset r = {code.r}"
        fields |= {"designed distance d": code.d, "tau": code.tau, "corrects": reach}
    fields |= {fact.label: fact.value for fact in code.facts()}
    if isinstance(code, TwistedCode):
        fields["generator"] = code.generator
    if isinstance(code, ConvolutionalCode):
        fields["generator matrix"] = code.generator_matrix
        fields["catastrophic"] = "yes" if code.is_catastrophic else "no"
    return fields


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
