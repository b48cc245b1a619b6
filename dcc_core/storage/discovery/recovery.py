"""Choose one file among those that the sources hold, and recover it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

from dcc_core.errors import InvalidInput
from dcc_core.storage.correction.guessing import GuessPlan
from dcc_core.storage.discovery.audit import audit, leftovers, stray_report, unidentified
from dcc_core.storage.discovery.candidates import Candidate, find_candidates
from dcc_core.storage.discovery.identification import Evidence
from dcc_core.storage.discovery.shard_pass import Batch, PassFailed, ShardPass
from dcc_core.storage.discovery.sources import FileSource, ShardSource
from dcc_core.storage.discovery.versions import gives_way, passes_over, versions_by_name
from dcc_core.storage.format.names import printable
from dcc_core.storage.report import ChoiceNeeded, Progress, Report, Unrecoverable
from dcc_core.storage.spread import with_spread

# Called at the start of each pass, it drops what was written and returns the way to write more.
Output = Callable[[], Callable[[bytes], object]]

_LISTED_FILES = 10
# Guessing stops after this many passes or bytes, but every single node gets its turn.
_MOST_GUESSES = 64
_MOST_GUESSED_BYTES = 2 * 10**9


class Recovery(NamedTuple):
    """A file that has been recovered.

    Attributes:
        report: Its report, whose `shards` are in the order of `sources`.
        sources: The sources that were considered.
        evidence: What they say about the file.
        finished: The pass that gave the right SHA-256.
    """

    report: Report
    sources: Sequence[ShardSource]
    evidence: Evidence
    finished: ShardPass

    @property
    def sound_shards(self) -> list[tuple[int, FileSource]]:
        """The node and the source of each file that is exactly what split wrote."""
        return [
            (shard.node, source)
            for source, shard in zip(self.sources, self.report.shards, strict=True)
            if shard.status == "ok" and shard.node is not None and isinstance(source, FileSource)
        ]


def report_of(outcome: Recovery | Report) -> Report:
    """Return the report of an attempt, whether it succeeded or not."""
    return outcome.report if isinstance(outcome, Recovery) else outcome


def amended(outcome: Recovery | Report, report: Report) -> Recovery | Report:
    """Return the outcome of an attempt with another report."""
    return outcome._replace(report=report) if isinstance(outcome, Recovery) else report


def recover(
    sources: Sequence[ShardSource],
    output: Output | None = None,
    select: str | None = None,
    progress: Progress | None = None,
) -> Recovery:
    """Write the file to `output`, whose content is worthless if this raises an exception.

    Raises:
        Unrecoverable: Too many shards are lost or wrong.
        ChoiceNeeded: Several files answer to `select`, and none can be passed over.
    """
    return next(recover_with_twins(sources, output, select, progress))


def recover_with_twins(
    sources: Sequence[ShardSource],
    output: Output | None,
    select: str | None,
    progress: Progress | None,
) -> Iterator[Recovery]:
    """Yield the chosen file, and then each set of the same content under another name."""
    everything = find_candidates(sources)
    if not everything:
        raise Unrecoverable(nothing_found(sources))
    versions = versions_by_name(everything)
    candidates = selected(everything, select)
    # The side of an interrupted split that gives way is tried only if the other side fails.
    eligible = versions_by_name(candidates)
    candidates.sort(key=lambda each: any(gives_way(each, o) for o in eligible[each.header.name]))

    def recoverable(candidate: Candidate) -> bool:
        return isinstance(attempt(candidate, sources, (), None, progress), Recovery)

    def try_one(candidate: Candidate, output: Output | None) -> Recovery | Report:
        outcome = attempt(candidate, sources, versions[candidate.header.name], output, progress)
        preferred = (
            other.file.id
            for other in versions[candidate.header.name]
            if other not in candidates and passes_over(other, candidate) and recoverable(other)
        )
        report = replace(
            report_of(outcome),
            other_files=tuple(c.file for c in everything if c is not candidate and c.viable),
            lost_files=_lost_files(report_of(outcome), candidate, everything, sources),
            leftovers=leftovers(sources),
            passed_over_for=next(preferred, None),
        )
        return amended(outcome, report)

    leader = candidates[0]
    failures = []
    for position, chosen in enumerate(candidates):
        # A file with less support never stands in for the leader: one forged shard could be it.
        entitled = chosen.support == leader.support or chosen.same_content(leader)
        if position and not ((entitled or gives_way(chosen, leader)) and chosen.viable):
            continue
        if isinstance(outcome := try_one(chosen, output), Report):
            failures.append(outcome)
            continue
        rivals = [
            rival
            for rival in candidates[position + 1 :]
            if rival.viable and not rival.same_content(chosen) and not passes_over(chosen, rival)
        ]
        if any(map(recoverable, rivals)):
            raise choice_needed([chosen, *rivals])
        yield outcome
        for twin in candidates:
            many = twin.viable or twin.support > chosen.layout.m
            if many and twin.same_content(chosen) and _is_own_set(twin, outcome):
                if isinstance(other := try_one(twin, None), Report):
                    raise Unrecoverable(other)
                yield other
        return
    raise Unrecoverable(failures[0])


def attempt(
    candidate: Candidate,
    sources: Sequence[ShardSource],
    versions: Sequence[Candidate],
    output: Output | None,
    progress: Progress | None,
) -> Recovery | Report:
    """Try to recover one file. If that fails, return a report with the reason.

    `versions` are the candidates of the same name, which the report lists.
    """
    blank = Report(candidate.file, ())
    if len(versions) > 1:
        blank = replace(blank, versions=tuple(each.version for each in versions))
    evidence = Evidence(candidate.header, sources)
    reasons = []
    for current in _passes(evidence):
        try:
            current.run(partial(_write, output() if output else None), progress)
        except PassFailed as failure:
            reasons.append(str(failure))
            continue
        report = replace(blank, shards=audit(sources, evidence, current))
        recovery = Recovery(report, sources, evidence, current)
        if any(isinstance(source, FileSource) for source in current.used):
            homes = [(node, source.home) for node, source in recovery.sound_shards]
            return recovery._replace(report=with_spread(report, homes))
        return recovery
    if any(isinstance(each, FileSource) and each.has_changed() for each in candidate.shards):
        reasons.insert(0, "its shards changed while they were being read, so try again")
    return replace(blank, shards=audit(sources, evidence, None), reason=reasons[0])


def nothing_found(sources: Sequence[ShardSource]) -> Report:
    """Return the report for sources of which none says which file it is a shard of."""
    shards = tuple(map(stray_report, sources))
    unusable = [shard.detail for shard in shards if shard.status == "foreign"]
    why = f"found {unusable[0]}" if unusable else "no shard was found"
    return Report(
        None, shards, why, lost_files=(*unidentified(sources),), leftovers=leftovers(sources)
    )


def selected(everything: Sequence[Candidate], select: str | None) -> list[Candidate]:
    """Return the candidates that answer to `select`. An exact name goes before an id or a hash."""
    if select is None:
        return list(everything)
    if not isinstance(select, str):
        raise InvalidInput("select must be text: a name, an id or a SHA-256", parameter="select")
    called = [each for each in everything if each.is_called(select)]
    if candidates := called or [each for each in everything if each.answers_to(select)]:
        return candidates
    message = f"no shard belongs to “{printable(select)}”; found {_listing(everything)}"
    raise ChoiceNeeded(message, [each.version for each in everything])


def choice_needed(candidates: Sequence[Candidate]) -> ChoiceNeeded:
    """Return the error that asks the user to choose among these files."""
    message = f"these shards hold more than one file: {_listing(candidates)}"
    return ChoiceNeeded(message, [each.version for each in candidates])


def _write(write: Callable[[bytes], object] | None, batch: Batch) -> None:
    if write:
        write(batch.data)


def _passes(evidence: Evidence) -> Iterator[ShardPass]:
    """Yield a pass for each placement, and then those passes again with other guesses."""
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
    """Return whether the twin has a shard that is more than a wrong node of the recovered file."""
    taken = {shard.path for shard in recovery.report.shards if shard.node is not None}
    other_name = twin.header.name != recovery.evidence.header.name
    return other_name and any(shard.label not in taken for shard in twin.published)


def _lost_files(
    report: Report, own: Candidate, everything: Sequence[Candidate], sources: Sequence[ShardSource]
) -> tuple[str, ...]:
    """Return the names of the other files that plainly have too few shards to be recovered."""
    taken = {shard.path for shard in report.shards if shard.node is not None}
    alive = {each.file.name for each in everything if each.viable or each is own}
    names = [c.file.name for c in everything if any(s.label not in taken for s in c.published)]
    names += unidentified([source for source in sources if source.label not in taken])
    return tuple(sorted(set(names) - alive))


def _listing(candidates: Sequence[Candidate]) -> str:
    files = [f"{each.file.name} ({each.file.id})" for each in candidates[:_LISTED_FILES]]
    rest = len(candidates) - len(files)
    return ", ".join(files) + (f" and {rest:,} more" if rest else "")
