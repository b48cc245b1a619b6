"""What `dcc encode`, `dcc corrupt` and `dcc decode` do with --stream.

Each reads a line for each tick and writes one as soon as it is known, so they work in a live pipe.
"""

import argparse
import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import chain
from typing import cast

from dcc_core import InvalidInput, StreamChannel, Tick
from dcc_core.cli.command_input import StreamInput
from dcc_core.cli.options import described_code
from dcc_core.cli.output import note, warn_if_slow
from dcc_core.codes.code import Code
from dcc_core.notation.phrases import counted
from dcc_core.notation.style import TEXT
from dcc_core.simulation.frames import DEFAULT_TICKS, random_ticks, stream_encoder


class _Writer:
    """Prints a line for each tick and flushes it. In JSON, a line with the code comes first."""

    def __init__(self, code: Code, as_json: bool) -> None:
        self._name, self._as_json = cache(partial(TEXT.scalar, code.field.base)), as_json
        if as_json:
            print(json.dumps({"code": code.parameters}), flush=True)

    def write(self, time: int, scalars: Sequence[int | None], **record: object) -> None:
        """Print the scalars as text, or as the JSON key "block" unless there is a `record`."""
        if self._as_json:
            line = json.dumps({"time": time, **(record or {"block": scalars})})
        else:
            line = f"t = {time}: {', '.join('?' if c is None else self._name(c) for c in scalars)}"
        print(line, flush=True)


def encode_stream(args: argparse.Namespace) -> int:
    """Print the block of each message tick, and then the blocks that empty the registers."""
    messages: Iterable[Sequence[int]]
    if args.random:
        code, start = described_code(args, {}), 0
        ticks = DEFAULT_TICKS if args.ticks is None else args.ticks
        messages = random_ticks(code, ticks, args.seed)
        _check_encoder(code, args.encoder)
    else:
        source = StreamInput(args, "message")
        _check_encoder(code := source.code, args.encoder)
        start, blocks = _without_times(source.ticks())
        messages = cast(Iterable[Sequence[int]], blocks)  # the reader refuses a lost scalar here
    writer = _Writer(code, args.json)
    for time, block in enumerate(code.encode_stream(messages), start):
        writer.write(time, block)
    return 0


def corrupt_stream(args: argparse.Namespace) -> int:
    """Print each block as it comes out of a `StreamChannel`, and then a count of the damage."""
    source = StreamInput(args, "word")
    channel = StreamChannel(
        source.code,
        args.probability or 0,
        args.loss or 0,
        dead=args.dead or (),
        lying=args.lying or (),
        seed=args.seed,
    )
    writer = _Writer(source.code, args.json)
    scalars = wrong = lost = 0
    for time, block in source.ticks():
        writer.write(time, received := channel.send(block, time))
        changed = [after for before, after in zip(block, received, strict=True) if before != after]
        scalars += len(block)
        lost += changed.count(None)
        wrong += len(changed) - changed.count(None)
    note(f"dcc corrupt: of {scalars:,} scalars, {wrong:,} made wrong and {lost:,} lost")
    return 0


def decode_stream(args: argparse.Namespace) -> int:
    """Print each tick's message once it is decoded. Return 1 if any tick was not recovered."""
    source = StreamInput(args, "word")
    _check_encoder(code := source.code, args.encoder)
    decoder = code.stream_decoder(args.algorithm, args.budget)
    start, blocks = _without_times(source.ticks())
    report = _DecodingReport(code, args, start)
    try:
        for block in blocks:
            report.add(decoder.push(block))
    except InvalidInput:
        # The ticks before a bad line are a stream that was cut off.
        report.add(decoder.finish(False))
        report.finish()
        raise
    report.add(decoder.finish(not args.cut_off))
    report.finish()
    if report.ends_lost and not args.cut_off:
        note("dcc decode: note: if the stream was cut off before its end, add --cut-off")
    return 1 if report.lost else 0


class _DecodingReport:
    """Prints the decoded ticks, with a note on those that are lost or not confirmed."""

    def __init__(self, code: Code, args: argparse.Namespace, start: int) -> None:
        self._writer, self._start = _Writer(code, args.json), start
        self._shows_blocks = args.blocks
        self._nothing = [None] * (code.n if args.blocks else code.k)
        self._ticks = self._unconfirmed = self.lost = 0
        self.ends_lost = False

    def add(self, ticks: Iterable[Tick]) -> None:
        for tick in ticks:
            time, shown = (
                self._start + tick.time,
                tick.block if self._shows_blocks else tick.message,
            )
            if shown is None and not self.ends_lost:  # one note for a whole run of lost ticks
                note(f"dcc decode: lost from t = {time}: {tick.reason}{self._shift()}")
            self.ends_lost = shown is None
            self._ticks += 1
            self.lost += shown is None
            self._unconfirmed += shown is not None and not tick.confirmed
            record = {
                key: getattr(tick, key) for key in ("block", "message", "reason", "confirmed")
            }
            self._writer.write(time, self._nothing if shown is None else shown, **record)

    def _shift(self) -> str:
        return f" (The decoder counts its ticks from t = {self._start}.)" if self._start else ""

    def finish(self) -> None:
        if self._unconfirmed:
            note(
                f"dcc decode: note: {counted(self._unconfirmed, 'tick')} at the end could not be "
                "confirmed by later ticks, and may be wrong"
            )
        if self.lost:
            note(f"dcc decode: {self.lost:,} of {self._ticks:,} ticks could not be recovered")


def _without_times(
    ticks: Iterator[tuple[int, Sequence[int | None]]],
) -> tuple[int, Iterator[Sequence[int | None]]]:
    """Wait for the first tick, and return its time with the lazy blocks of all the ticks."""
    if (first := next(ticks, None)) is None:
        return 0, iter(())
    return first[0], (block for _, block in chain([first], ticks))


def _check_encoder(code: Code, encoder: str | None) -> None:
    """Refuse an --encoder that streams do not use, and warn if theirs is slow to prepare."""
    if encoder is not None and encoder != stream_encoder(code):
        raise InvalidInput(
            f"a stream of this code always uses the {stream_encoder(code)} encoder; "
            "leave out --encoder",
            parameter="encoder",
        )
    warn_if_slow(code, stream_encoder(code), has_choice=False)
