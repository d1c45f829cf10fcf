"""On a file system without `flock`, where a lock is only a file."""

import threading
import time
from pathlib import Path

import pytest
from filelock import SoftFileLock

from binbench.system import locks


@pytest.fixture(autouse=True)
def soft(monkeypatch):
    monkeypatch.setattr(locks, "FileLock", SoftFileLock)
    monkeypatch.setattr(locks, "BEAT_SECONDS", 0.02)
    monkeypatch.setattr(locks, "SILENCE_SECONDS", 1.0)


def test_a_dead_nodes_lock_is_taken_over():
    Path("a.lock").write_text("1\nanother-node\n")
    waits = []
    with locks.locked(Path("a.lock"), lambda: waits.append("told")):
        assert "another-node" not in Path("a.lock").read_text()
    assert waits == ["told"]


def test_a_slow_holder_is_waited_for():
    order = []

    def follow():
        with locks.locked(Path("a.lock")):
            order.append("second")

    with locks.locked(Path("a.lock")):
        (second := threading.Thread(target=follow)).start()
        time.sleep(1.5 * locks.SILENCE_SECONDS)
        order.append("first")
    second.join()
    assert order == ["first", "second"]
