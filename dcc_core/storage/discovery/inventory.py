"""Check every file that has a shard among the sources, in a time proportional to their number."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from dcc_core.storage.discovery.audit import leftovers, stray_report, unidentified
from dcc_core.storage.discovery.candidates import Candidate, find_candidates, nodes_of
from dcc_core.storage.discovery.headless import Headless
from dcc_core.storage.discovery.recovery import (
    Recovery,
    amended,
    attempt,
    nothing_found,
    report_of,
)
from dcc_core.storage.discovery.sources import ShardSource
from dcc_core.storage.discovery.versions import gives_way, has_drafts, passes_over, versions_by_name
from dcc_core.storage.format.names import parse_shard_name, stem_of, stems
from dcc_core.storage.report import Progress, Report

# A shard that has lost its name and both its ends is sought among this many files of its length.
_MOST_NAMELESS = 255


def recover_each(
    sources: Sequence[ShardSource], progress: Progress | None
) -> list[Recovery | Report]:
    """Return the outcome for each file in the order of their names, and never an empty list.

    A file that cannot be recovered gets a `Report`, even if none of its shards can be identified.
    Leftovers are listed with the first outcome.
    """
    index = Index(sources)
    versions = versions_by_name(index.candidates)
    tried: defaultdict[bytes, list[tuple[Candidate, Recovery | Report]]] = defaultdict(list)
    # The sources that are nodes of a recovered file, even if their headers say otherwise.
    taken: set[str] = set()
    for file in index.candidates:
        if _is_file_of_its_own(file, namesakes := versions[file.header.name], taken):
            outcome = attempt(file, index.related_to(file), namesakes, None, progress)
            tried[file.header.name].append((file, outcome))
            if isinstance(outcome, Recovery):
                taken.update(s.path for s in outcome.report.shards if s.node is not None)
    outcomes = [outcome for of_one_name in tried.values() for outcome in _ranked(of_one_name)]
    outcomes += _unidentified_files(sources, outcomes)
    if not outcomes:
        return [nothing_found(sources)]
    outcomes.sort(key=lambda outcome: _name(report_of(outcome)))
    first = replace(report_of(outcomes[0]), leftovers=leftovers(sources))
    return [amended(outcomes[0], first), *outcomes[1:]]


def without_strays(report: Report) -> Report:
    """Drop the entries about other files, which a list of many reports would repeat."""
    if not report.file:
        return report
    shards = [s for s in report.shards if s.node is not None or s.status == "unreachable"]
    return replace(report, shards=tuple(shards))


class Index:
    """The files that the sources hold, and a quick way to find the sources that concern each."""

    def __init__(self, sources: Sequence[ShardSource]) -> None:
        self.candidates = find_candidates(sources)
        self._headless = Headless(sources)
        self._places_down = [each for each in sources if each.unreachable and not each.size]
        self._claims: defaultdict[bytes | str, list[ShardSource]] = defaultdict(list)
        for source in sources:
            if source.header:
                self._claims[source.header.name].append(source)
                self._claims[stem_of(source.name) or source.name].append(source)

    def related_to(self, file: Candidate) -> list[ShardSource]:
        """Return the sources that could be shards of `file`, or have the names of its shards."""
        header, headless = file.header, self._headless
        found = [stem_of(shard.name) or shard.name for shard in file.shards]
        own_stems = dict.fromkeys([*found, stems(header.name)[0]])
        related = [self._claims[header.name], *(self._claims[stem] for stem in own_stems)]
        related += [headless.opening_like(header), *map(headless.named_after, own_stems)]
        if len(nodes_of(file.shards)) < file.layout.n:
            related.append(headless.as_long_as(header)[:_MOST_NAMELESS])
        return [*dict.fromkeys(chain(*related, self._places_down))]


def _ranked(
    versions: Sequence[tuple[Candidate, Recovery | Report]],
) -> Iterator[Recovery | Report]:
    """Yield the outcomes for the versions of one name, marking those that join passes over."""
    recovered = [version for version, outcome in versions if isinstance(outcome, Recovery)]
    for version, outcome in versions:
        ids = (each.file.id for each in recovered if passes_over(each, version))
        yield amended(outcome, replace(report_of(outcome), passed_over_for=next(ids, None)))


def _is_file_of_its_own(version: Candidate, versions: Sequence[Candidate], taken: set[str]) -> bool:
    """Return whether it is more than wrong nodes of another file, or than leftovers."""
    if any(shard.label not in taken for shard in version.published) or not version.shards:
        return True
    # A killed split can leave a whole file in drafts.
    stranded = version.viable and has_drafts(version)
    return stranded and not any(gives_way(version, other) for other in versions)


def _unidentified_files(
    sources: Sequence[ShardSource], outcomes: Sequence[Recovery | Report]
) -> Iterator[Report]:
    """Yield a report for each group of ruined shards that no other report accounts for."""
    reports = [*map(report_of, outcomes)]
    taken = {shard.path for report in reports for shard in report.shards if shard.node is not None}
    lost = {_name(report) for report in reports if not report.recoverable}
    missing = {(_name(report), node) for report in reports for node in report.missing}
    beside = {(source.folder, stem_of(source.name)) for source in sources if source.label in taken}
    rest = [
        source
        for source in sources
        if source.label not in taken
        and parse_shard_name(source.name) not in missing
        and not (stem_of(source.name) and (source.folder, stem_of(source.name)) in beside)
    ]
    for name, group in unidentified(rest).items():
        if name not in lost:
            shards = tuple(map(stray_report, group))
            why = f"none of its shards can be identified ({shards[0].path}: {shards[0].detail})"
            yield Report(None, shards, why, apparent_name=name)


def _name(report: Report) -> str:
    return report.file.name if report.file else report.apparent_name or ""
