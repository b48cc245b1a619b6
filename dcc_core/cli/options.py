"""The options that several commands share, and the code that they describe."""

import argparse
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias, TypeVar

from dcc_core import ENCODERS, InvalidInput
from dcc_core.codes.code import Code
from dcc_core.codes.families import ALL_PARAMETERS, FAMILIES, build_any_code, family_of
from dcc_core.errors import require_choice
from dcc_core.notation.loose_json import as_choice
from dcc_core.notation.ranges import parse_numbers, parse_probabilities

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
AddOption = Callable[..., object]  # the `add_argument` of a parser or of a group
T = TypeVar("T")


def add_command(
    commands: Commands,
    name: str,
    summary: str,
    run: Callable[[argparse.Namespace], int],
    reads: str | None = None,
) -> argparse.ArgumentParser:
    """Add a command about a code, and return its parser.

    `run` returns the exit status. `reads` names the command's input: "word" or "message".
    """
    description = f"{summary[0].upper()}{summary[1:]}."
    if reads:
        description += " Another command's --json output supplies the code as well."
    parser = commands.add_parser(name, help=summary, description=description, allow_abbrev=False)
    parser.set_defaults(run=run)
    _add_code(parser.add_argument_group("the code").add_argument)
    if reads:
        source = parser.add_argument_group("input")
        source.add_argument(
            "file", nargs="?", metavar="FILE", help=f"holds the {reads} (default: standard input)"
        )
        source.add_argument(f"--{reads}", dest="text", help=f"the {reads} itself, instead of FILE")
        source.add_argument("--encoding", help="of FILE, if it is not UTF-8, UTF-16 or UTF-32")
    parser.add_argument("--json", action="store_true", help="print JSON")
    return parser


def flag(name: str) -> str:
    """Return the option for a parameter, such as --generator-matrix for generator_matrix."""
    return f"--{name.replace('_', '-')}"


def _add_code(add: AddOption) -> None:
    """Add an option for each parameter of any family."""
    implied = f"(default: {next(iter(FAMILIES))}, unless another option implies one)"
    add("--family", type=as_choice, choices=list(FAMILIES), help=implied)
    for name, parameter in ALL_PARAMETERS.items():
        if name != "family":
            add(flag(name), type=parameter.kind, help=_parameter_help(name))
        if name == "generator_matrix":
            add("--matrix-file", metavar="FILE", help="holds the generator matrix")
    add("--dual", action="store_true", help="use the dual of the code that these options describe")


def _parameter_help(name: str) -> str:
    """Return the parameter's help, once for each way in which the families word it."""
    helps: dict[str, str] = {}
    for family in FAMILIES.values():
        for each in (each for each in family.parameters if each.name == name):
            default = f" (default: {each.default})" if each.default else ""
            helps.setdefault(each.help + default, family.name)
    if len(helps) == 1:
        return next(iter(helps))
    return " ".join(f"[{family}] {text}" for text, family in helps.items())


def add_encoder(parser: argparse.ArgumentParser) -> None:
    """Add the option --encoder."""
    parser.add_argument(
        "--encoder",
        type=as_choice,
        choices=ENCODERS,
        help="how messages map to codewords (default: generator)",
    )


def given_options(args: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    """Return the values of those of the named options that are on the command line."""
    values = ((name, getattr(args, name)) for name in names)
    return {name: value for name, value in values if value is not None and value is not False}


def refuse_options(args: argparse.Namespace, names: Iterable[str], reason: str) -> None:
    """Refuse the first of the named options that is on the command line, for this reason."""
    for name in given_options(args, names):
        raise InvalidInput(f"{flag(name)} {reason}", parameter=name)


def described_code(args: argparse.Namespace, recorded: object) -> Code:
    """Return the code that the options describe, or that `recorded` in the input does.

    Each may supply what the other leaves out. Where both give a value, they must agree.
    """
    given = given_options(args, ALL_PARAMETERS)
    if not isinstance(recorded, dict) or not recorded.keys() <= ALL_PARAMETERS.keys():
        keys = ", ".join(ALL_PARAMETERS)
        raise InvalidInput(f'"code" in the input must have only the keys {keys}')
    # The input records a dual or an octal code by its matrix, so these options must be complete.
    stands_alone = args.dual or "octal" in given
    code = _built(given if stands_alone else recorded | given)
    code = code.dual() if args.dual else code
    if given and recorded and recorded.keys() >= set(family_of(recorded).required):
        ours, theirs = (
            {"family": each.FAMILY, **each.parameters} for each in (code, build_any_code(recorded))
        )
        for name in ("family", *(ours if stands_alone else given)):
            if ours.get(name) != theirs.get(name):
                shown = ours[name] if stands_alone else given.get(name, ours[name])
                raise _disagreement(name, shown, theirs[name])
    return code


def _built(parameters: Mapping[str, Any]) -> Code:
    if missing := [name for name in family_of(parameters).required if name not in parameters]:
        options = " and ".join(map(flag, missing))
        raise InvalidInput(f"give the code's {options}, as in --q 11 --d 7", parameter=missing[0])
    return build_any_code(parameters)


def chosen_encoder(args: argparse.Namespace, piped: Mapping[str, Any]) -> str:
    """Return the encoder that --encoder or the input names. If both do, they must agree."""
    encoder: str = piped.get("encoder") or args.encoder or "generator"
    require_choice("encoder", encoder, ENCODERS)
    if args.encoder not in (None, encoder):
        raise _disagreement("encoder", args.encoder, encoder)
    return encoder


def _disagreement(name: str, given: object, recorded: object) -> InvalidInput:
    return InvalidInput(
        f"{flag(name)} is {given!s:.200}, but the input was made with {name} = {recorded!s:.200}",
        parameter=name,
    )


def add_stream(parser: argparse.ArgumentParser, meaning: str) -> AddOption:
    """Add the option --stream in a group of its own, and return what adds more to that group."""
    add = parser.add_argument_group("a stream, with a line for each tick").add_argument
    add("--stream", action="store_true", help=meaning)
    return add


def add_decoder_budget(add: AddOption) -> None:
    """Add the option --budget of the commands that decode."""
    meaning = "the most steps that a decoder which searches may take, in place of its default"
    add("--budget", type=int, metavar="STEPS", help=meaning)


def add_faulty_nodes(add: AddOption) -> None:
    """Add the options --dead and --lying of the commands that damage a stream."""
    add("--dead", **list_of(numbers), help="nodes, counted from 0, that lose every scalar")
    add("--lying", **list_of(numbers), help="nodes whose every scalar is wrong")


def list_of(read: Callable[[str], object], metavar: str = "LIST") -> dict[str, Any]:
    """Return the keywords of `add_argument` for a list, to which a repeated option adds."""
    return {"type": read, "action": "extend", "metavar": metavar}


def option_type(parse: Callable[[str], T]) -> Callable[[str], T]:
    """Return `parse` as an argparse type, so that its refusal is reported as the option's."""

    def read(text: str) -> T:
        try:
            return parse(text)
        except InvalidInput as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


def names(text: str) -> list[str]:
    """Read words between commas or spaces."""
    return text.replace(",", " ").split()


def _parse_probability(text: str) -> float:
    if len(values := parse_probabilities(text)) != 1:
        raise InvalidInput(f"expected one probability, such as 0.05 or 5%, not {text!r:.30}")
    return values[0]


numbers = option_type(parse_numbers)
probability = option_type(_parse_probability)
probabilities = option_type(parse_probabilities)
