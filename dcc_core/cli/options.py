"""The options that several commands share, and the code that they describe."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from dcc_core import ENCODERS, DifferentialRSCode, InvalidInput
from dcc_core.errors import require_choice
from dcc_core.notation.ranges import parse_numbers

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction[argparse.ArgumentParser]

_CODE_OPTIONS: dict[str, tuple[Callable[[str], object], str]] = {
    "q": (int, "size of the field GF(q), a prime power"),
    "d": (int, "designed distance, from 1 to the characteristic p"),
    "delta": (str, "the derivation, as delta(z) (default: 1)"),
    "alpha": (str, "a cyclic vector (default: the simplest one found)"),
    "modulus": (str, "polynomial in a that defines GF(q) (default: Conway's)"),
    "n": (int, "length, from d to p (default: p)"),
    "r": (int, "offset; any but 0 gives up correction (default: 0)"),
}


def add_command(
    commands: Commands,
    name: str,
    summary: str,
    run: Callable[[argparse.Namespace], int],
    reads: str | None = None,
) -> argparse.ArgumentParser:
    """A command about a code. `reads` names its input: "word" or "message"."""
    description = f"{summary[0].upper()}{summary[1:]}."
    if reads:
        description += " Another command's --json output supplies the code as well."
    parser = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
    parser.set_defaults(run=run)
    code = parser.add_argument_group("the code")
    for option, (convert, meaning) in _CODE_OPTIONS.items():
        code.add_argument(f"--{option}", type=convert, help=meaning)
    if reads:
        source = parser.add_argument_group("input")
        source.add_argument(
            "file", nargs="?", metavar="FILE", help=f"holds the {reads} (default: standard input)"
        )
        source.add_argument(f"--{reads}", dest="text", help=f"the {reads} itself, instead of FILE")
        source.add_argument("--encoding", help="of FILE, if it is not UTF-8, UTF-16 or UTF-32")
    parser.add_argument("--json", action="store_true", help="print JSON")
    return parser


def add_encoder(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoder", choices=ENCODERS, help="how messages map to codewords (default: generator)"
    )


def chosen_code(args: argparse.Namespace, piped: Mapping[str, Any]) -> DifferentialRSCode:
    """The code that the options describe, or that came with the input. They must agree."""
    given = {name: value for name in _CODE_OPTIONS if (value := getattr(args, name)) is not None}
    recorded = piped.get("code", {})
    if not isinstance(recorded, dict) or not recorded.keys() <= _CODE_OPTIONS.keys():
        raise InvalidInput(
            f'"code" in the input must have only the keys {", ".join(_CODE_OPTIONS)}'
        )
    parameters = recorded | given
    if missing := [name for name in ("q", "d") if name not in parameters]:
        options = " and ".join(f"--{name}" for name in missing)
        raise InvalidInput(f"give the code's {options}, as in --q 11 --d 7", parameter=missing[0])
    code = DifferentialRSCode(**parameters)
    if given and {"q", "d"} <= recorded.keys():
        theirs = DifferentialRSCode(**recorded).parameters
        for name in given:
            if code.parameters[name] != theirs[name]:
                raise _disagreement(name, given[name], theirs[name])
    return code


def chosen_encoder(args: argparse.Namespace, piped: Mapping[str, Any]) -> str:
    encoder: str = piped.get("encoder") or args.encoder or "generator"
    require_choice("encoder", encoder, ENCODERS)
    if args.encoder not in (None, encoder):
        raise _disagreement("encoder", args.encoder, encoder)
    return encoder


def _disagreement(name: str, given: object, recorded: object) -> InvalidInput:
    return InvalidInput(
        f"--{name} is {given}, but the input was made with {name} = {recorded}", parameter=name
    )


def names(text: str) -> list[str]:
    """An argparse type: words between commas."""
    return text.replace(",", " ").split()


def numbers(text: str) -> list[int]:
    """An argparse type: whole numbers and ranges, as in 0,2,4-6."""
    try:
        return parse_numbers(text)
    except InvalidInput as error:
        raise argparse.ArgumentTypeError(str(error)) from None
