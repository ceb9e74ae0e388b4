"""Has the snapshots drawn in batches, by a second process where there is one, while the other outputs are written."""

from collections.abc import Sequence
from concurrent.futures import Executor
from functools import partial

from ankkuri.checks.parallel import Shared, results_of
from ankkuri.checks.results.scene import Scene
from ankkuri.ifc_io.bcf.markup import Topic
from ankkuri.ifc_io.bcf.snapshot_contents import Sight, View, sights

_BATCH = 12


def _drawn(seen: Sequence[Sight]) -> list[bytes]:
    from ankkuri.ifc_io.bcf.snapshot import snapshots  # only the process that draws needs Pillow

    return snapshots(seen)


class SnapshotQueue:
    def __init__(self, scene: Scene, pool: Executor | None) -> None:
        self._scene, self._pool = scene, pool
        self._topics: list[Topic] = []
        self._waiting: list[View] = []
        self._started: list[Shared[list[bytes]]] = []

    def order(self, topic: Topic, view: View) -> None:
        self._topics.append(topic)
        self._waiting.append(view)
        if len(self._waiting) == _BATCH:
            self.start()

    def start(self) -> None:
        """Those that are waiting for their batch to fill."""
        if self._waiting:
            self._started.append(Shared(partial(_drawn, sights(self._scene, self._waiting)), self._pool))
            self._waiting = []

    def deliver(self) -> None:
        """Puts each snapshot in its topic."""
        self.start()
        for topic, picture in zip(self._topics, results_of(self._started)):
            topic.files["snapshot.png"] = picture
