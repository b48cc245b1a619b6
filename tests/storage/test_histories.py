"""Any history of splits, repairs, kills and lost places keeps the latest file.

A file is *current* if its split was the last to report success, or came after that one.
"""

import os
import shutil
import time
from collections import defaultdict
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from tempfile import mkdtemp

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from dcc_core.errors import InvalidInput
from dcc_core.storage import (
    ChoiceNeeded,
    Unrecoverable,
    remove,
    remove_leftovers,
    repair,
    repair_all,
)
from tests.storage.damage import TRAILER_MAGIC, noise, parse
from tests.storage.scenes import NOT_REACHED, fetch, interrupted, store
from tests.support import examples

PLACES = range(3)
places = st.sampled_from(PLACES)
some_places = st.lists(places, min_size=1, unique=True) | st.just([*PLACES])
shapes = st.sampled_from([(1, 2), (2, 1), (2, 4), (2, 7), (4, 2)])
# The step at which a command is killed. A command with fewer steps runs to its end.
kills = st.none() | st.integers(0, 70)


class History(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.root = Path(mkdtemp())
        self.places = [self.root / str(number) for number in PLACES]
        self.splits = 0
        self.current = []

    def teardown(self):
        shutil.rmtree(self.root)

    def present(self, numbers=PLACES):
        """Return those of the places that are not unplugged."""
        return [self.places[n] for n in numbers if not (self.root / f"{n}.away").exists()]

    def run(self, command, kill):
        """Run a command, perhaps to be killed, and return whether it reported success."""
        # Each command's files get a later date than the last one's.
        time.sleep(0.005)
        if kill is None:
            command()
            return True
        code = interrupted(command, kill, threads=False)
        assert code in (NOT_REACHED, -9)
        return code == NOT_REACHED

    def spare_shards(self, places):
        """Count, without the library, the shards beyond k and the m of each current file."""
        nodes = defaultdict(set)
        digests = [sha256(data).digest() for data in self.current]
        for path in [path for place in places for path in place.glob("*")]:
            if (
                TRAILER_MAGIC in (data := path.read_bytes())
                and (shard := parse(data)).digest in digests
            ):
                nodes[shard.digest, shard.k, shard.m].add(shard.node)
        return [(len(found) - k, m) for (_, k, m), found in nodes.items()]

    def can_spare(self, place):
        rest = [each for each in self.present() if each != place]
        return any(spare >= 0 for spare, _ in self.spare_shards(rest))

    def joined(self, select=None):
        with suppress(InvalidInput, Unrecoverable):
            return fetch(self.present(), select=select)
        return None

    @initialize(shape=shapes)
    def first_split(self, shape):
        self.forced_split(PLACES, shape, None)

    @rule(numbers=some_places, shape=shapes, kill=kills)
    def forced_split(self, numbers, shape, kill):
        self.splits += 1
        data, where = noise(600, self.splits), self.present(numbers) or self.present()
        self.current.append(data)
        if self.run(lambda: store(where, data, *shape, overwrite=True), kill):
            self.current = [data]

    @rule(numbers=some_places, shape=shapes)
    def plain_split(self, numbers, shape):
        self.splits += 1
        data, where = noise(600, self.splits), self.present(numbers) or self.present()
        in_the_way = any(path for place in where for path in place.glob("f.??.dcc"))
        try:
            self.run(lambda: store(where, data, *shape), None)
        except InvalidInput:
            assert in_the_way
        else:
            assert not in_the_way
            self.current = [data]

    @rule(command=st.sampled_from([repair, repair_all, remove_leftovers]), kill=kills)
    def maintain(self, command, kill):
        def maintain():
            with suppress(ChoiceNeeded, Unrecoverable):
                command(self.present())

        before = self.joined()
        self.run(maintain, kill)
        if before in self.current:
            assert self.joined() in self.current

    @rule(number=st.integers(0, 3), kill=kills)
    def remove_an_outdated_version(self, number, kill):
        try:
            fetch(self.present(), select="no such file")
        except ChoiceNeeded as question:
            files = [version.file for version in question.versions]
        digests = [sha256(data).hexdigest() for data in self.current]
        if outdated := [file.id for file in files if file.sha256 not in digests]:
            self.run(lambda: remove(self.present(), outdated[number % len(outdated)]), kill)

    @rule(number=places, for_good=st.booleans())
    def lose_a_place(self, number, for_good):
        if (place := self.places[number]).exists() and self.can_spare(place):
            if for_good:
                shutil.rmtree(place)
            else:
                place.rename(self.root / f"{number}.away")

    @rule(number=places)
    def bring_a_place_back(self, number):
        with suppress(FileNotFoundError):
            (self.root / f"{number}.away").rename(self.places[number])

    @invariant()
    def a_current_file_can_be_recovered(self):
        assert any(self.joined(sha256(data).hexdigest()) == data for data in self.current)

    @invariant()
    def a_complete_current_file_is_never_passed_over_for_an_outdated_one(self):
        if any(spare == m for spare, m in self.spare_shards(self.present())):
            assert self.joined() in (None, *self.current)


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and signals")
def test_the_latest_file_survives_any_history():
    run_state_machine_as_test(History, settings=settings(examples(30), stateful_step_count=20))
