"""The options that several commands share, and the code that they describe."""

import argparse
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from dcc_core import ENCODERS, InvalidInput
from dcc_core.codes.code import Code
from dcc_core.codes.families import (
    ALL_PARAMETERS,
    FAMILIES,
    Family,
    build_any_code,
    family_of,
)
from dcc_core.errors import require_choice
from dcc_core.notation.loose_json import as_choice
from dcc_core.notation.ranges import parse_numbers

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def add_command(
    commands: Commands,
    name: str,
    summary: str,
    run: Callable[[argparse.Namespace], int],
    reads: str | None = None,
    any_family: bool = False,
) -> argparse.ArgumentParser:
    """A command about a code. `reads` names its input: "word" or "message"."""
    description = f"{summary[0].upper()}{summary[1:]}."
    if reads:
        description += " Another command's --json output supplies the code as well."
    parser = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
    parser.set_defaults(run=run)
    code = parser.add_argument_group("the code")
    _add_parameters(code, [each for each in FAMILIES.values() if each.decodes or any_family])
    if reads:
        source = parser.add_argument_group("input")
        source.add_argument(
            "file", nargs="?", metavar="FILE", help=f"holds the {reads} (default: standard input)"
        )
        source.add_argument(f"--{reads}", dest="text", help=f"the {reads} itself, instead of FILE")
        source.add_argument("--encoding", help="of FILE, if it is not UTF-8, UTF-16 or UTF-32")
    parser.add_argument("--json", action="store_true", help="print JSON")
    return parser


def _add_parameters(group: argparse._ArgumentGroup, families: list[Family]) -> None:
    implied = f"{families[0].name}, unless another option implies one"
    group.add_argument(
        "--family",
        type=as_choice,
        choices=[family.name for family in families],
        help=f"(default: {implied})",
    )
    for name in dict.fromkeys(name for family in families for name in family.names):
        helps: dict[str, str] = {}
        for family in families:
            for each in (each for each in family.parameters if each.name == name):
                default = f" (default: {each.default})" if each.default else ""
                helps.setdefault(each.help + default, family.name)
        text = " ".join(
            f"[{user}] {said}" if helps.keys() - {said} else said for said, user in helps.items()
        )
        group.add_argument(f"--{name}", type=ALL_PARAMETERS[name].kind, help=text)


def add_encoder(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoder",
        type=as_choice,
        choices=ENCODERS,
        help="how messages map to codewords (default: generator)",
    )


def described_code(args: argparse.Namespace, recorded: object) -> Code:
    """The code that the options describe, or that came with the input. They must agree."""
    given = {name: value for name in ALL_PARAMETERS if (value := vars(args).get(name)) is not None}
    if not isinstance(recorded, dict) or not recorded.keys() <= ALL_PARAMETERS.keys():
        keys = ", ".join(ALL_PARAMETERS)
        raise InvalidInput(f'"code" in the input must have only the keys {keys}')
    parameters = recorded | given
    required = family_of(parameters).required
    if missing := [name for name in required if name not in parameters]:
        options = " and ".join(f"--{name}" for name in missing)
        raise InvalidInput(f"give the code's {options}, as in --q 11 --d 7", parameter=missing[0])
    code = build_any_code(parameters)
    if given and recorded.keys() >= set(family_of(recorded).required):
        ours, theirs = (
            {"family": each.FAMILY, **each.parameters} for each in (code, build_any_code(recorded))
        )
        for name in ("family", *given):
            if ours.get(name) != theirs.get(name):
                raise _disagreement(name, given.get(name, ours[name]), theirs[name])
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
