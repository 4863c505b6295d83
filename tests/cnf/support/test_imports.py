"""Modules are imported late, and Ctrl-C during such an import does no harm."""

import pytest

from tests.processes import output_of

# Presses Ctrl-C when the module `pressed_at` is looked for.
INTERRUPTED = """
import signal, sys
from kb import KnowledgeBase

pressed_at, question = sys.argv[1:]

class Interrupter:
    def find_spec(self, name, *_):
        if name == pressed_at:
            Interrupter.find_spec = lambda *_: None
            signal.raise_signal(signal.SIGINT)
            print("waiting")

signal.signal(signal.SIGINT, signal.default_int_handler)
kb = KnowledgeBase("P | Q")
sys.meta_path.insert(0, Interrupter())
try:
    eval(question)
except KeyboardInterrupt:
    print("interrupted")
print(eval(question), signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""


@pytest.mark.parametrize(
    ("pressed_at", "question", "answer"),
    [
        ("numpy.linalg", "kb.count()", "3"),
        ("numpy.random.bit_generator", "len(KnowledgeBase('P <=> Q').atomic_sets())", "1"),
        ("highspy._core", "__import__('highspy').Highs().getNumCol()", "0"),
        ("sympy.polys", "__import__('cnf').to_sympy('P & Q')", "P & Q"),
    ],
)
def test_ctrl_c_waits_until_an_import_is_complete(pressed_at, question, answer):
    output = output_of("-W", "error", "-c", INTERRUPTED, pressed_at, question)
    assert output == f"waiting\ninterrupted\n{answer} True\n"


def test_another_thread_may_import():
    script = (
        "from concurrent.futures import ThreadPoolExecutor; from kb import KnowledgeBase;"
        "print(ThreadPoolExecutor().submit(KnowledgeBase('P | Q').count).result())"
    )
    assert output_of("-c", script) == "3\n"


def test_a_module_that_is_forgotten_on_purpose_is_run_again():
    script = (
        "import sys, cnf, numpy.ma; first = sys.modules.pop('numpy.ma'); import numpy.ma;"
        "print(numpy.ma is not first)"
    )
    assert output_of("-c", script) == "True\n"
