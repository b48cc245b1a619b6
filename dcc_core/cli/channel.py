"""The commands `dcc encode` and `dcc corrupt`, which make a word or a stream to decode."""

import argparse

from dcc_core import CHANNELS, InvalidInput, corrupt, random_message
from dcc_core.cli.command_input import Input
from dcc_core.cli.options import (
    AddOption,
    Commands,
    add_command,
    add_encoder,
    add_faulty_nodes,
    add_stream,
    described_code,
    given_options,
    probability,
    refuse_options,
)
from dcc_core.cli.output import note, note_lost_scalars, print_json, print_word, warn_if_slow
from dcc_core.cli.stream import corrupt_stream, encode_stream
from dcc_core.export.worked import plain
from dcc_core.notation.loose_json import as_choice
from dcc_core.notation.phrases import listed
from dcc_core.simulation.frames import DEFAULT_TICKS

_WORD_DAMAGE = ("channel", "count", "degree", "erasures")
_STREAM_DAMAGE = ("probability", "loss", "dead", "lying")


def add_commands(commands: Commands) -> None:
    """Add `dcc encode` and `dcc corrupt` to the parser."""
    encode = add_command(commands, "encode", "turn a message into a codeword", _encode, "message")
    add_encoder(encode)
    add: AddOption = encode.add_argument_group("a random message").add_argument
    add("--random", action="store_true", help="encode a random message")
    add("--degree", type=int, help="highest degree of its symbols (default: 2)")
    add("--seed", type=int, default=0, help="selects the message (default: 0)")
    add = add_stream(encode, "read k scalars a line, and write n scalars a line")
    add("--ticks", type=int, help=f"the length of a --random stream (default: {DEFAULT_TICKS})")

    damage = add_command(commands, "corrupt", "add seeded errors and erasures", _corrupt, "word")
    damage.add_argument("--seed", type=int, default=0, help="selects the damage (default: 0)")
    add = damage.add_argument_group("damage to a word").add_argument
    add("--channel", type=as_choice, choices=CHANNELS, help="the kind of damage (default: random)")
    count = "how many errors or erasures, the rank, or the burst's length (default: 1)"
    add("--count", "--errors", type=int, help=count)
    add("--degree", type=int, help="highest degree of the random errors (default: 2)")
    add("--erasures", type=int, metavar="COUNT", help="how many more symbols to erase")
    add = add_stream(damage, "read and write n scalars a line; the options below imply it")
    wrong = "the probability that a scalar is wrong, as in 0.05 or 5%%"
    add("--probability", "--probabilities", type=probability, metavar="P", help=wrong)
    lost = "the probability that a scalar is lost, and written as ?"
    add("--loss", "--losses", type=probability, metavar="P", help=lost)
    add_faulty_nodes(add)


def _encode(args: argparse.Namespace) -> int:
    if args.random and (args.file is not None or args.text is not None):
        raise InvalidInput("give either a message or --random, not both")
    if not (args.random and args.stream):
        refuse_options(args, ["ticks"], "needs --random and --stream")
    if args.stream:
        refuse_options(args, ["degree"], "is for a whole message; a random stream takes --ticks")
        return encode_stream(args)
    if args.random:
        code, encoder = described_code(args, {}), args.encoder
        message = random_message(code, seed=args.seed, **given_options(args, ["degree"]))
    else:
        source = Input(args, "message")
        code, message = source.code, source.message()
        encoder = args.encoder or source.record.get("encoder")
    encoder = encoder or "generator"
    warn_if_slow(code, encoder)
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
    if given_options(args, _STREAM_DAMAGE):
        args.stream = True
    if args.stream:
        choices = "--probability, --loss, --dead or --lying"
        refuse_options(args, _WORD_DAMAGE, f"is for a whole word; a stream takes {choices}")
        if not given_options(args, _STREAM_DAMAGE):
            raise InvalidInput(f"say how to damage the stream, with {choices}")
        return corrupt_stream(args)
    source = Input(args, "word")
    code, word = source.code, source.word()
    damage = corrupt(code, word, seed=args.seed, **given_options(args, _WORD_DAMAGE))
    note_lost_scalars(word, "with --stream it costs only that scalar")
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
