"""The commands encode and corrupt, which make a word to decode."""

import argparse

from dcc_core import CHANNELS, InvalidInput, corrupt, random_message
from dcc_core.cli.command_input import Input
from dcc_core.cli.options import Commands, add_command, add_encoder, described_code
from dcc_core.cli.output import note, print_json, print_word
from dcc_core.export.worked import plain
from dcc_core.notation.loose_json import as_choice
from dcc_core.notation.ranges import listed


def add_commands(commands: Commands) -> None:
    encode = add_command(commands, "encode", "turn a message into a codeword", _encode, "message")
    add_encoder(encode)
    encode.add_argument("--random", action="store_true", help="encode a random message")
    _add_draw(encode, "symbols")

    damage = add_command(commands, "corrupt", "add seeded errors and erasures", _corrupt, "word")
    damage.add_argument(
        "--channel", type=as_choice, choices=CHANNELS, default="random", help="(default: random)"
    )
    damage.add_argument(
        "--count",
        "--errors",
        type=int,
        default=1,
        help="how many errors or erasures, the rank, or the burst's length (default: 1)",
    )
    damage.add_argument(
        "--erasures", type=int, default=0, metavar="COUNT", help="how many more symbols to erase"
    )
    _add_draw(damage, "errors")


def _add_draw(parser: argparse.ArgumentParser, drawn: str) -> None:
    parser.add_argument(
        "--degree", type=int, default=2, help=f"highest degree of the random {drawn} (default: 2)"
    )
    parser.add_argument("--seed", type=int, default=0, help="(default: 0)")


def _encode(args: argparse.Namespace) -> int:
    if args.random:
        if args.file is not None or args.text is not None:
            raise InvalidInput("give either a message or --random, not both")
        code = described_code(args, {})
        message, encoder = random_message(code, args.degree, args.seed), args.encoder
    else:
        source = Input(args, "message")
        code, message = source.code, source.message()
        encoder = args.encoder or source.record.get("encoder")
    encoder = encoder or "generator"
    codeword = code.encode(message, encoder)
    if args.json:
        words = {"message": plain(message), "codeword": plain(codeword)}
        print_json({"code": code.parameters, "encoder": encoder, **words})
    else:
        if args.random:
            note(f"message: {message}")
        print_word(codeword)
    return 0


def _corrupt(args: argparse.Namespace) -> int:
    source = Input(args, "word")
    code, word = source.code, source.word()
    options = {"degree": args.degree, "erasures": args.erasures, "seed": args.seed}
    damage = corrupt(code, word, args.channel, args.count, **options)
    if args.json:
        carried = source.carried()
        if "sent" not in carried and word in code:
            carried["sent"] = plain(word)
        fields = {name: plain(value) for name, value in damage._asdict().items()}
        print_json({"code": code.parameters, **carried, **fields})
    else:
        note(f"errors at: {listed(damage.positions)}; erased: {listed(damage.erasures)}")
        print_word(damage.received)
    return 0
