"""The loops over a configuration's choices, which may be thousands for each question.

Each reader handles only plain input, and returns None for all else. The caller then takes the
general way, which gives the same result or says what is wrong.
"""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.dict cimport PyDict_GetItem, PyDict_Next
from cpython.object cimport Py_TYPE, PyObject
from libc.stdint cimport int32_t
from libc.stdlib cimport abs
from libc.string cimport strncmp

from cnf.support.node cimport Node

from cnf.sentence import Not, Symbol


cdef inline int truth_of(object value) except -2:
    """1 or 0 for a bool, Python's or numpy's, or for one of those two numbers. Otherwise -1."""
    if value is True or value is False:
        return value is True
    if strncmp(Py_TYPE(value).tp_name, "numpy.bool", 10) == 0:
        return bool(value)
    if type(value) is int or type(value) is float:
        return 1 if value == 1 else 0 if value == 0 else -1
    return -1


cdef class LiteralTable:
    """Turns choices into literals, as the bytes of 32-bit integers, and those into assumptions."""

    cdef dict variables
    cdef dict by_text  # the literal of each name, and of each name after a ~
    cdef int32_t num_vars
    cdef list integers  # each literal at `num_vars + literal`, so that no call makes new objects
    cdef bytes symbols  # their variables

    def __init__(self, dict variables, int32_t num_vars):
        self.variables, self.num_vars = variables, num_vars
        self.by_text = {"~" + name: -variable for name, variable in variables.items()}
        self.by_text.update(variables)
        self.integers = list(range(-num_vars, num_vars + 1))
        self.symbols = self.of_names(list(variables))

    def of_mapping(self, choices):
        """For a dict from known names to bools."""
        cdef bytes flat = PyBytes_FromStringAndSize(NULL, 4 * len(<dict>choices))
        cdef int32_t *literals = <int32_t *>PyBytes_AS_STRING(flat)
        cdef Py_ssize_t position = 0, at = 0, size = len(flat) // 4
        cdef PyObject *name
        cdef PyObject *value
        cdef PyObject *variable
        cdef int truth
        while at < size and PyDict_Next(choices, &position, &name, &value):
            truth = truth_of(<object>value)
            if truth < 0 or type(<object>name) is not str:
                return None
            variable = PyDict_GetItem(self.variables, <object>name)
            if variable == NULL:
                return None
            literals[at] = (2 * truth - 1) * <int32_t><object>variable
            at += 1
        return flat if at == size else None

    def of_names(self, list names not None):
        """For known names, with ~ before those that are off. One that is repeated counts once."""
        cdef bytes flat = PyBytes_FromStringAndSize(NULL, 4 * len(names))
        cdef int32_t *literals = <int32_t *>PyBytes_AS_STRING(flat)
        cdef bytearray marks = bytearray(self.num_vars + 1)
        cdef char *is_given = marks
        cdef Py_ssize_t size = 0
        cdef PyObject *found
        cdef int32_t literal
        cdef char mark
        for name in names[: len(flat) // 4]:
            found = PyDict_GetItem(self.by_text, name) if type(name) is str else NULL
            if found == NULL:
                return None
            literal = <object>found
            mark = 1 if literal > 0 else 2
            if not is_given[abs(literal)]:
                is_given[abs(literal)], literals[size] = mark, literal
                size += 1
            elif is_given[abs(literal)] != mark:
                return None
        return flat[: 4 * size]

    def assumptions(self, bytes flat not None, bint complete):
        """The literals as a list. If `complete`, the other symbols follow them, negated."""
        cdef const int32_t *literals = <const int32_t *>PyBytes_AS_STRING(flat)
        cdef const int32_t *symbols = <const int32_t *>PyBytes_AS_STRING(self.symbols)
        cdef Py_ssize_t at, size = len(flat) // 4, zero = self.num_vars
        cdef list integers = self.integers
        cdef list found = [integers[zero + literals[at]] for at in range(size)]
        if not complete or len(flat) == len(self.symbols):
            return found
        cdef bytearray marks = bytearray(self.num_vars + 1)
        cdef char *is_given = marks
        for at in range(size):
            is_given[abs(literals[at])] = True
        for at in range(len(self.symbols) // 4):
            if not is_given[symbols[at]]:
                found.append(integers[zero - symbols[at]])
        return found


def entries_of_mapping(choices, dict rows not None, row_of):
    """Its entries and their literals.

    A name's row has its entries for off and on, and then their literals. `row_of` gives one that
    is not in `rows`, or None for an unknown name.
    """
    cdef list entries = [], literals = []
    cdef Py_ssize_t position = 0
    cdef PyObject *key
    cdef PyObject *value
    cdef PyObject *found
    cdef tuple row
    cdef int truth
    while PyDict_Next(choices, &position, &key, &value):
        truth, name = truth_of(<object>value), <object>key
        if truth < 0 or type(name) is not str:
            return None
        found = PyDict_GetItem(rows, name)
        row = row_of(name) if found == NULL else <tuple>found
        if row is None:
            return None
        entries.append(row[truth])
        literals.append(row[2 + truth])
    return entries, literals


def entries_of_texts(items, dict by_text not None):
    """For texts that `by_text` has."""
    cdef list entries = []
    cdef PyObject *entry
    for text in items:
        entry = PyDict_GetItem(by_text, text) if type(text) is str else NULL
        if entry == NULL:
            return None
        entries.append(<object>entry)
    return entries


def leading_literals(entries, Py_ssize_t start, dict variables not None):
    """The literal of each entry from `start` on, up to the first that is not a known symbol's."""
    cdef list literals = []
    cdef Py_ssize_t at
    cdef PyObject *variable
    cdef bint is_negated
    cdef Node atom
    cdef object negation = Not, symbol = Symbol
    for at in range(start, len(entries)):
        atom = entries[at].sentence
        is_negated = type(atom) is negation
        if is_negated:
            atom = atom.args[0]
        variable = PyDict_GetItem(variables, atom._detail) if type(atom) is symbol else NULL
        if variable == NULL:
            break
        literals.append(-<object>variable if is_negated else <object>variable)
    return literals
