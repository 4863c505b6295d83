"""Executors that watch or spoil what passes through them."""

import multiprocessing
import pickle
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor


def process_pool():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


class Foreign(Executor):
    """Has only the interface, and notes the size of each task."""

    def __init__(self, inner):
        self.inner, self.sizes = inner, []

    def submit(self, function, *arguments):
        self.sizes.append(len(pickle.dumps(arguments)))
        return self.inner.submit(function, *arguments)


class Losing(ThreadPoolExecutor):
    """Fails or cancels one task."""

    def __init__(self, number, cancel=False):
        super().__init__(2)
        self.left, self.cancel = number, cancel

    def submit(self, *arguments):
        self.left -= 1
        if self.left:
            return super().submit(*arguments)
        future = Future()
        future.cancel() if self.cancel else future.set_exception(OSError("the line is down"))
        return future
