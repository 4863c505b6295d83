"""numpy is imported late, and Ctrl-C during that import does no harm."""

from tests.processes import output_of

INTERRUPTED = """
import signal, sys
from kb import KnowledgeBase

class Interrupter:
    def find_spec(self, name, *_):
        if name == "numpy.linalg":  # after numpy's compiled core
            Interrupter.find_spec = lambda *_: None
            signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter())
kb = KnowledgeBase("P | Q")
try:
    kb.count()
except KeyboardInterrupt:
    print("interrupted")
import numpy
print(kb.count(), numpy.linalg.norm([3, 4]))
print(signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""


def test_ctrl_c_waits_until_numpy_is_whole():
    assert output_of("-W", "error", "-c", INTERRUPTED) == "interrupted\n3 5.0\nTrue\n"


def test_another_thread_may_import_it():
    script = (
        "from concurrent.futures import ThreadPoolExecutor; from kb import KnowledgeBase;"
        "print(ThreadPoolExecutor().submit(KnowledgeBase('P | Q').count).result())"
    )
    assert output_of("-c", script) == "3\n"
