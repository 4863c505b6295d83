"""Makes the nodes of a sentence. `sentence.py` has their kinds and their behaviour."""

from cpython.object cimport PyObject, PyTypeObject
from cpython.type cimport PyType_IsSubtype
from libc.stdint cimport int64_t, uint64_t

from cnf.errors import ArgumentTypeError

cdef int64_t LARGEST_SIZE = 1 << 61


cdef class Node:
    def __hash__(self):
        return self.digest


cpdef Node make(type kind, detail, tuple args):
    cdef Node node = allocate(kind, detail, args)
    node._size, node.digest = 1, mixed(<Py_hash_t><PyObject *>kind, hash(detail))
    for arg in args:
        add_operand(node, arg)
    return node


def with_operand(Node chain not None, operand):
    """As `make` with one more argument, without going through the others."""
    cdef Node node = allocate(type(chain), chain._detail, chain.args + (operand,))
    node._size, node.digest = chain._size, chain.digest
    add_operand(node, operand)
    return node


cdef inline Node allocate(type kind, detail, tuple args):
    if not PyType_IsSubtype(kind, Node):
        raise TypeError(f"{kind.__name__} is not a kind of sentence")
    cdef Node node = (<PyTypeObject *>Node).tp_new(kind, <PyObject *>(), NULL)
    node.args, node._detail = args, detail
    return node


cdef inline int add_operand(Node node, arg) except -1:
    if not isinstance(arg, Node):
        raise ArgumentTypeError(
            f"{type(node).__name__} takes sentences, not {type(arg).__name__}: "
            "use parse() or Symbol()"
        )
    node._size = min(node._size + (<Node>arg)._size, LARGEST_SIZE)
    node.digest = mixed(node.digest, (<Node>arg).digest)
    return 0


cdef inline Py_hash_t mixed(Py_hash_t digest, Py_hash_t more) noexcept:
    """Never negative, since Python reads -1 as an error."""
    cdef uint64_t bits = (<uint64_t>digest * 0x9E3779B97F4A7C15ULL + <uint64_t>more)
    bits = (bits ^ bits >> 32) * 0xD6E8FEB86659FD93ULL
    return <Py_hash_t>(<size_t>(bits ^ bits >> 32) >> 1)
