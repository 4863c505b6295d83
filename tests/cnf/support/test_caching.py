from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from cnf.support.caching import cached_property


def test_two_instances_compute_at_the_same_time_and_once_each():
    both = Barrier(2)

    class Slow:
        @cached_property
        def arrival(self):
            return both.wait(timeout=30)

    instances = [Slow(), Slow()]
    with ThreadPoolExecutor(2) as threads:
        first = list(threads.map(lambda each: each.arrival, instances))
    assert sorted(first) == [0, 1]
    assert [each.arrival for each in instances] == first
