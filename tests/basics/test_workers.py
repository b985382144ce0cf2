"""Work in other processes, against a plain loop."""

import math

import pytest

from mdrdisk.basics import workers


@pytest.mark.parametrize("cores", [1, 2, 4])
def test_results_keep_their_order(cores, monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: cores)
    jobs = range(2000)
    assert list(workers.ordered_map(math.isqrt, jobs)) == list(map(math.isqrt, jobs))
    calls = [(n, 2) for n in range(20)]
    assert list(workers.on_every_core(pow, calls, most=3)) == [n * n for n in range(20)]


def test_a_failure_reaches_the_caller_in_its_turn():
    results = workers.on_every_core(math.isqrt, [(4,), (-1,), (9,)], most=2)
    assert next(results) == 2
    with pytest.raises(ValueError):
        next(results)
