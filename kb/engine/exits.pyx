"""Exits that run even if Python leaves a `with` block without calling `__exit__`.

A `with` statement fetches `__exit__` before it calls `__enter__`, and holds it until the block is
left, in whatever way. So these also do their work when they are freed.
"""


cdef class Held:
    """Holds a lock for one block. Write `with Held(lock):`, and keep no other reference to it."""

    cdef object lock
    cdef bint is_held

    def __cinit__(self, lock):
        self.lock = lock

    def __enter__(self):
        self.lock.acquire()
        self.is_held = True

    def __exit__(self, *_):
        self.release()

    def __del__(self):
        self.release()

    cdef release(self):
        if self.is_held:
            self.is_held = False
            self.lock.release()


cdef class Undoable:
    """`__enter__` sets `_undo` to a builtin, which is then called at most once."""

    cdef public object _undo
    cdef public bint _is_used


def leave(Undoable block not None, *_):
    undo, block._undo = block._undo, None
    if undo is not None:
        undo()


cdef class Exit:
    cdef Undoable block
    cdef bint is_early  # One fetched inside the block, as by `hasattr`, must not end it when freed.

    def __cinit__(self, Undoable block not None):
        self.block, self.is_early = block, not block._is_used

    def __call__(self, *_):
        leave(self.block)

    def __del__(self):
        if self.is_early:
            leave(self.block)


cdef class ExitMethod:
    def __get__(self, block, owner):
        return leave if block is None else Exit(block)
