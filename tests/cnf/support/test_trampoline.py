import sys

from cnf.support.trampoline import unwind


def test_recursion_goes_past_pythons_limit():
    def total(n):
        return 0 if n == 0 else n + (yield total(n - 1))

    depth = 10 * sys.getrecursionlimit()
    assert unwind(total(depth)) == sum(range(depth + 1))


def test_each_call_gets_its_own_result():
    def fibonacci(n):
        return n if n < 2 else (yield fibonacci(n - 1)) + (yield fibonacci(n - 2))

    assert [unwind(fibonacci(n)) for n in range(8)] == [0, 1, 1, 2, 3, 5, 8, 13]
