"""Any history of splits, repairs, kills and lost places keeps the latest file.

A file is *current* if its split was the last to report success, or came after that one. The steps
are drawn evenly from a seed. A search that favours simple values seldom kills a split at the few
steps that matter.
"""

import os
import random
import shutil
import time
from collections import defaultdict
from contextlib import suppress
from hashlib import sha256

import pytest
from hypothesis import given
from hypothesis import strategies as st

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

SHAPES = [(1, 2), (2, 1), (2, 4), (2, 7), (4, 2)]
STEPS = 25


class History:
    """Three places, the contents that count as current, and the steps that can happen next."""

    def __init__(self, root, seed):
        self.rng = random.Random(seed)
        self.places = [root / name for name in "abc"]
        self.current = [noise(600, "first")]
        store(self.places, self.current[0], *self.rng.choice(SHAPES))

    def step(self):
        weights = {
            self.split: 1,
            self.forced_split: 4,
            self.maintain: 5,
            self.remove_an_outdated_version: 1,
            self.lose_a_place: 2,
            self.bring_a_place_back: 2,
        }
        [step] = self.rng.choices([*weights], [*weights.values()])
        print(step.__name__)
        # Each step's files get a later date than those of the last one.
        time.sleep(0.005)
        step()

    def check(self):
        assert any(self.joined(sha256(data).hexdigest()) == data for data in self.current)
        if any(spare == m for spare, m in self.spare_shards(self.present)):
            # While a current file has all its shards, join gives no outdated one unasked.
            assert self.joined() in (None, *self.current)

    def split(self):
        data, where = self.rng.randbytes(600), self.some_places()
        if any(path for place in where for path in place.glob("f.??.dcc")):
            with pytest.raises(InvalidInput, match="already exists"):
                store(where, data)
        else:
            store(where, data, *self.rng.choice(SHAPES))
            self.current = [data]

    def forced_split(self):
        data, where, shape = self.rng.randbytes(600), self.some_places(), self.rng.choice(SHAPES)
        self.current.append(data)
        if self.run(lambda: store(where, data, *shape, overwrite=True), 11 * sum(shape)):
            self.current = [data]

    def maintain(self):
        command = self.rng.choice([repair, repair_all, remove_leftovers])

        def maintain():
            with suppress(ChoiceNeeded, Unrecoverable):
                command(self.present)

        before = self.joined()
        self.run(maintain, 25)
        if before in self.current:
            assert self.joined() in self.current

    def remove_an_outdated_version(self):
        with pytest.raises(ChoiceNeeded) as question:
            fetch(self.present, select="no such file")
        digests = [sha256(data).hexdigest() for data in self.current]
        if ids := sorted(
            v.file.id for v in question.value.versions if v.file.sha256 not in digests
        ):
            unwanted = self.rng.choice(ids)
            self.run(lambda: remove(self.present, unwanted), 12)

    def lose_a_place(self):
        """Wipe or unplug a place, if the parity pays for it."""
        place = self.rng.choice(self.present)
        rest = [each for each in self.present if each != place]
        if place.exists() and any(spare >= 0 for spare, _ in self.spare_shards(rest)):
            if self.rng.random() < 0.5:
                shutil.rmtree(place)
            else:
                place.rename(place.with_suffix(".away"))

    def bring_a_place_back(self):
        if away := [place for place in self.places if place not in self.present]:
            (place := self.rng.choice(away)).with_suffix(".away").rename(place)

    @property
    def present(self):
        return [place for place in self.places if not place.with_suffix(".away").exists()]

    def some_places(self):
        return self.rng.sample(self.present, min(self.rng.choice([1, 2, 3, 3]), len(self.present)))

    def run(self, command, steps):
        """Run a command of about so many steps, or kill it. Return whether it reported success."""
        if self.rng.random() < 0.5:
            command()
            return True
        code = interrupted(command, self.rng.randrange(steps), threads=False)
        assert code in (NOT_REACHED, -9)
        return code == NOT_REACHED

    def joined(self, select=None):
        with suppress(InvalidInput, Unrecoverable):
            return fetch(self.present, select=select)
        return None

    def spare_shards(self, places):
        """Return the shards beyond k, and m, of each current file. The library is not used."""
        nodes = defaultdict(set)
        digests = [sha256(data).digest() for data in self.current]
        paths = [path for place in places for path in place.glob("*")]
        # The drafts of shards that never got their names are leftovers, and pay for no loss.
        files = [path.read_bytes() for path in paths if not path.match(".dcc-????????0*.part")]
        for shard in [parse(data) for data in files if TRAILER_MAGIC in data]:
            if shard.digest in digests:
                nodes[shard.digest, shard.k, shard.m].add(shard.node)
        return [(len(found) - k, m) for (_, k, m), found in nodes.items()]


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and signals")
@examples(40)
@given(seed=st.integers())
def test_the_latest_file_survives_any_history(tmp_path_factory, seed):
    with pytest.MonkeyPatch.context() as patch:
        # Only processes are killed here, so waiting for the disk would prove nothing.
        patch.setattr(os, "fsync", lambda _: None)
        history = History(tmp_path_factory.mktemp("history"), seed)
        for _ in range(STEPS):
            history.step()
            history.check()
