"""From a heap of files to the file, or each of the files, that they hold."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from dcc_core.errors import InvalidInput
from dcc_core.storage.correction.guessing import GuessPlan
from dcc_core.storage.discovery.audit import audit, stray_report
from dcc_core.storage.discovery.candidates import Candidate, find_candidates
from dcc_core.storage.discovery.identification import Evidence
from dcc_core.storage.discovery.shard_pass import Batch, PassFailed, ShardPass
from dcc_core.storage.discovery.sources import ShardSource
from dcc_core.storage.format.names import is_draft, parse_shard_name, printable
from dcc_core.storage.report import Progress, Report, Unrecoverable

# Called at the start of each pass, it drops what was written and returns the way to write more.
Output = Callable[[], Callable[[bytes], object]]

_LISTED_FILES = 10
# Guessing stops after this many passes or bytes, but every single node gets its turn.
_MOST_GUESSES = 64
_MOST_GUESSED_BYTES = 2 * 10**9


class Recovery(NamedTuple):
    """`report.shards` is in the order of `sources`; `finished` is the pass that succeeded."""

    report: Report
    sources: Sequence[ShardSource]
    evidence: Evidence
    finished: ShardPass


def recover(
    sources: Sequence[ShardSource],
    output: Output | None = None,
    select: str | None = None,
    progress: Progress | None = None,
) -> Recovery:
    """Write the file to `output`, whose content is worthless if this raises Unrecoverable."""
    return next(recover_with_twins(sources, output, select, progress))


def recover_with_twins(
    sources: Sequence[ShardSource],
    output: Output | None,
    select: str | None,
    progress: Progress | None,
) -> Iterator[Recovery]:
    """The chosen file, and then each set of the same content under another name."""
    everything = find_candidates(sources)
    if not everything:
        raise Unrecoverable(nothing_found(sources))
    candidates = _selected(everything, select)

    def attempt(candidate: Candidate, output: Output | None) -> Recovery | Report:
        others = tuple(each.file for each in everything if each is not candidate and each.viable)
        blank = Report(candidate.file, (), "", others)
        return _attempt(candidate, sources, blank, output, progress)

    leader = candidates[0]
    failures = []
    for position, chosen in enumerate(candidates):
        # A file with less support never stands in for the leader: one forged shard could be it.
        entitled = chosen.support == leader.support or chosen.same_content(leader)
        if position and not (entitled and chosen.viable):
            continue
        if isinstance(outcome := attempt(chosen, output), Report):
            failures.append(outcome)
            continue
        rivals = [
            rival
            for rival in candidates[position + 1 :]
            if rival.viable and not rival.same_content(chosen) and not chosen.outweighs(rival)
        ]
        if any(isinstance(attempt(rival, None), Recovery) for rival in rivals):
            raise InvalidInput(
                f"these shards hold more than one file: {_listing([chosen, *rivals])}",
                parameter="select",
            )
        yield outcome
        for twin in candidates:
            many = twin.viable or twin.support > chosen.layout.m
            if many and twin.same_content(chosen) and _is_own_set(twin, outcome):
                if isinstance(other := attempt(twin, None), Report):
                    raise Unrecoverable(other)
                yield other
        return
    raise Unrecoverable(failures[0])


def recover_each(
    sources: Sequence[ShardSource], progress: Progress | None
) -> list[Recovery | Report]:
    """Every file that has a shard here, by name; a Report for one that cannot be recovered."""
    # Each file is shown only what could be its own, or a thousand files would take a million looks.
    mute = [source for source in sources if not source.header]
    related: defaultdict[bytes | str, list[ShardSource]] = defaultdict(list)
    for source in sources:
        if source.header:
            related[source.header.name].append(source)
            related[_stem(source)].append(source)
    outcomes: list[tuple[Candidate, Recovery | Report]] = []
    spoken_for: set[str] = set()
    for candidate in find_candidates(sources):
        named = related[candidate.header.name]
        own = [each for each in named if each.header and each.header.at(0) == candidate.header]
        # A wrong node of another file is no file of its own, nor is what was left or put aside.
        if own and all(each.label in spoken_for or _is_leftover(each) for each in own):
            continue
        alike = chain.from_iterable(related[stem] for stem in {*map(_stem, own)})
        shown = [*dict.fromkeys(chain(named, alike, mute))]
        outcome = _attempt(candidate, shown, Report(candidate.file, ()), None, progress)
        if isinstance(outcome, Recovery):
            spoken_for.update(each.path for each in outcome.report.shards if each.node is not None)
        outcomes.append((candidate, outcome))
    return [outcome for _, outcome in sorted(outcomes, key=lambda pair: pair[0].file.name)]


def nothing_found(sources: Sequence[ShardSource]) -> Report:
    shards = tuple(map(stray_report, sources))
    unusable = [shard.detail for shard in shards if shard.status == "foreign"]
    return Report(None, shards, f"found {unusable[0]}" if unusable else "no shard was found")


def _selected(everything: list[Candidate], select: str | None) -> list[Candidate]:
    if select is None:
        return everything
    called = [each for each in everything if each.is_called(select)]
    if candidates := called or [each for each in everything if each.answers_to(select)]:
        return candidates
    raise InvalidInput(
        f"no shard belongs to “{printable(select)}”; found {_listing(everything)}",
        parameter="select",
    )


def _attempt(
    candidate: Candidate,
    sources: Sequence[ShardSource],
    blank: Report,
    output: Output | None,
    progress: Progress | None,
) -> Recovery | Report:
    evidence = Evidence(candidate.header, sources)
    reasons = []
    for current in _passes(evidence):
        try:
            current.run(partial(_write, output() if output else None), progress)
        except PassFailed as failure:
            reasons.append(str(failure))
        else:
            report = replace(blank, shards=audit(sources, evidence, current))
            return Recovery(report, sources, evidence, current)
    return replace(blank, shards=audit(sources, evidence, None), reason=reasons[0])


def _write(write: Callable[[bytes], object] | None, batch: Batch) -> None:
    if write:
        write(batch.data)


def _passes(evidence: Evidence) -> Iterator[ShardPass]:
    """One for each placement, and then the second thoughts of those that have any."""
    header, layout = evidence.header, evidence.layout
    failed = []
    for placement in evidence.placements():
        failed.append(ShardPass(header, placement, evidence.best, GuessPlan()))
        yield failed[-1]
    again = (
        ShardPass(header, each.used, evidence.best, plan)
        for each in failed
        for plan in each.other_plans()
    )
    affordable = min(_MOST_GUESSES, _MOST_GUESSED_BYTES // max(layout.size, 1))
    yield from islice(again, max(affordable, 2 * layout.n + 2))


def _is_own_set(twin: Candidate, recovery: Recovery) -> bool:
    """Whether a shard under the twin's name is more than a wrong node of the recovered file."""
    return twin.header.name != recovery.evidence.header.name and any(
        source.header
        and source.header.at(0) == twin.header
        and shard.node is None
        and not _is_leftover(source)
        for source, shard in zip(recovery.sources, recovery.report.shards, strict=True)
    )


def _is_leftover(source: ShardSource) -> bool:
    return is_draft(source.name) or source.name.endswith(".displaced")


def _stem(source: ShardSource) -> str:
    return named[0] if (named := parse_shard_name(source.name)) else source.name


def _listing(candidates: Sequence[Candidate]) -> str:
    files = [f"{each.file.name} ({each.file.id})" for each in candidates[:_LISTED_FILES]]
    rest = len(candidates) - len(files)
    return ", ".join(files) + (f" and {rest:,} more" if rest else "")
