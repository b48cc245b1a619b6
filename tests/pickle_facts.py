"""What a user can observe of a public value, as JSON, to compare it across releases."""

import dcc_core
from dcc_core import simulation, storage
from dcc_core.convolutional.time_sequence import PartlyLostWord


def facts(value):
    for kinds, observe in _OBSERVERS:
        if isinstance(value, kinds):
            return [type(value).__name__, *map(str, observe(value))]
    return [type(value).__name__, repr(value)]


def _code(code):
    message = dcc_core.random_message(code)
    words = [code.encode(message, encoder) for encoder in ("generator", "systematic", "polynomial")]
    observed = [repr(code), code.generator, code.forney_indices, code.minimum_distance(), *words]
    if getattr(code, "tau", 0):
        received = dcc_core.corrupt(code, words[0]).received
        observed += [code.decode(received, name).message for name in ("auto", "pgz-full", "rank")]
    return observed


def _convolutional(code):
    sent = code.encode(dcc_core.random_message(code))
    blocks = list(code.encode_stream([[1] * code.k] * 3))
    messages = [tick.message for tick in code.decode_stream(blocks)]
    sizes = [code.forney_indices, code.minimum_distance(), code.is_catastrophic]
    return [repr(code), code.check_matrix, *sizes, sent, code.unencode(sent), blocks, messages]


def _channel(channel):
    settings = [channel.probability, channel.loss, channel.dead, channel.lying, channel.seed]
    return [repr(channel.code), *settings, list(channel.send_stream([[0] * channel.code.n] * 9))]


def _survey(survey):
    free = survey.free_distance
    return [repr(survey.code), survey.alpha, free.lower, free.upper, survey.merit]


def _step(step):
    return [step.key, step.title, step.symbol, step.formula, step.why, step.shape, step.value]


def _trace(trace):
    if trace is None:
        return []
    return [trace.columns, *(part for step in trace.steps for part in _step(step))]


def _result(result):
    words = [result.received, result.error, result.codeword, result.message]
    return [result.algorithm, result.positions, result.erasures, *words, *_trace(result.trace)]


def _twist(twist):
    element = twist.field("1/(z + 1)")
    return [twist, twist.order, twist.invariant, twist.iterates(element, 3), twist.rank([element])]


def _rows(rows):
    return [[row.as_dict()[key] for key in _ROW_KEYS[type(row)]] for row in rows]


def _simulation(running):
    before = running.done
    while running.done < running.total:
        running.advance()
    return [before, *_rows(running.rows())]


def _report(report):
    file = report.file and [report.file.name, report.file.size, report.file.sha256]
    shards = [(each.node, each.status, each.detail, each.forged) for each in report.shards]
    report.as_dict()
    observed = [file, shards, report.faulty, report.missing, report.healthy, report.recoverable]
    # The first release's reports have no places, and none of the fields that came with them.
    if report.places:
        observed += [report.places, report.spare_devices, report.shared_devices, report.leftovers]
        observed += [report.passed_over_for, *map(_version, report.versions + report.replaced)]
    return observed


def _version(version):
    return [version.file.id, version.nodes, version.places, version.oldest, version.newest]


def _removal(removal):
    return [removal.removed, removal.spared, *map(_version, removal.kept)]


_COUNTS = ("algorithm", "trials", *simulation.OUTCOMES)
_ROW_KEYS = {
    simulation.Row: ("channel", "degree", "count", *_COUNTS),
    simulation.FrameRow: ("probability", "loss", "ticks", *_COUNTS),
}

_OBSERVERS = [
    (dcc_core.ConvolutionalCode, _convolutional),
    (dcc_core.StreamChannel, _channel),
    (dcc_core.Survey, _survey),
    (dcc_core.Tick, lambda t: [t.time, t.block, t.message, t.reason, t.confirmed]),
    (PartlyLostWord, lambda word: [word, word.erasures, word.arrived, sorted(word.lost)]),
    (simulation.FrameRow, lambda row: [*_rows([row]), row.wrong_scalars, row.block_code_rate]),
    (storage.Version, _version),
    (storage.Removal, _removal),
    (storage.ChoiceNeeded, lambda error: [error, error.parameter, *map(_version, error.versions)]),
    (storage.NameInUse, lambda error: [error.errno, error.strerror, error.filename]),
    ((dcc_core.DifferentialCode, dcc_core.SkewRSCode), _code),
    (dcc_core.DecodingResult, _result),
    (dcc_core.DecodingFailure, lambda failure: [failure.kind, failure, *_trace(failure.trace)]),
    (dcc_core.Trace, _trace),
    (dcc_core.Step, _step),
    ((dcc_core.Derivation, dcc_core.Automorphism), _twist),
    (dcc_core.Word, lambda word: [word, word.erasures, word + word]),
    (dcc_core.Matrix, lambda matrix: [matrix, matrix.shape, matrix.rank()]),
    (dcc_core.OreQuotient, lambda quotient: [quotient.modulus, quotient("x") ** 9]),
    (dcc_core.OreResidue, lambda residue: [residue, residue**9]),
    (dcc_core.FreeDistance, lambda free: [free.lower, free.upper, free.exact, free.witness]),
    (dcc_core.Corruption, lambda hit: [hit.received, hit.error, hit.positions, hit.erasures]),
    (dcc_core.TimeSequence, lambda sequence: [sequence.start, sequence.blocks]),
    (dcc_core.InvalidInput, lambda error: [error, error.position, error.length, error.parameter]),
    (simulation.Experiment, lambda experiment: _rows(simulation.simulate(experiment))),
    (simulation.Simulation, _simulation),
    (simulation.Row, lambda row: [*_rows([row]), row.interval("corrected")]),
    (storage.Report, _report),
    (storage.ShardReport, lambda shard: [shard.path, shard.node, shard.status, shard.detail]),
    (storage.StoredFile, lambda file: [file.name, file.size, file.k, file.m, file.sha256]),
    ((storage.Unrecoverable, storage.RepairIncomplete), lambda error: _report(error.report)),
]
