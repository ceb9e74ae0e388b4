import os
import pickle
import time
from functools import partial
from operator import attrgetter, methodcaller

import pytest

from ankkuri.checks.engine import bar_rules, sharing
from ankkuri.checks.parallel import Copied, Shared
from ankkuri.pipeline import Building, Request
from ankkuri.second_process import second_process

from helpers import ROOT, SAMPLE_INPUTS, SAMPLES


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setenv("ANKKURI_THREADS", "2")
    with second_process(wanted=True) as started:
        yield started


def test_each_job_gets_its_own_answer_among_failing_and_large_ones(pool):
    assert pool.submit(os.getpid).result() != os.getpid()
    sizes = [number * 30_011 % 400_000 for number in range(60)]
    futures = [(pool.submit(int, "x"), pool.submit(lambda: 0), pool.submit(bytes.upper, b"a" * n)) for n in sizes]
    assert [sound.result() for _, _, sound in futures] == [b"A" * size for size in sizes]
    assert all(failing.exception() and unsendable.exception() for failing, unsendable, _ in futures)


def test_a_process_that_dies_costs_no_result(pool):
    lost = [pool.submit(os._exit, 1), *(pool.submit(bytes, 10**6) for _ in range(9))]
    assert lost[0].exception() and lost[-1].exception()
    assert Shared(partial(pow, 2, 10), pool).result() == 1024


def test_a_large_job_that_has_been_sent_is_waited_for(pool):
    job = Shared(os.getpid, pool)
    slow = pool.submit(time.sleep, 0.1)
    while not (slow.running() or slow.done()):
        time.sleep(0.001)
    assert job.awaited() != os.getpid()


def test_a_large_job_is_done_here_when_the_process_is_lost(pool):
    pool.submit(os._exit, 1)
    assert Shared(os.getpid, pool).awaited() == os.getpid()


def test_a_copy_is_sent_once_and_one_that_cannot_be_sent_is_used_here(pool):
    copy = Copied(bytes(10**6), pool)
    assert len(pickle.dumps(copy)) < 200
    assert pool.submit(attrgetter("value"), copy).result() == copy.value
    assert Shared(partial(methodcaller("value"), Copied(lambda: 7, pool)), pool).awaited() == 7


@pytest.mark.parametrize(
    "code", ["ec2-2023", "b4", str(ROOT / "tests/stored/0.2/annex.toml")], ids=["2023", "b4", "own"]
)
def test_the_second_process_checks_the_samples_detailing_as_the_first_does(code, pool, monkeypatch):
    request = Request([SAMPLES / "building.ifc"], code=code, **SAMPLE_INPUTS)
    alone = Building(request).check(code)
    monkeypatch.setattr(sharing, "_COPIED_BARS", range(10**6))
    monkeypatch.setattr(bar_rules, "_DETAILING", {})  # so that the first process could not stand in
    assert Building(request, pool=pool).check(code) == alone
