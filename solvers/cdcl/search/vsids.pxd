# The decision order: VSIDS, where variables in recent conflicts come first. A binary heap holds
# every unassigned variable, and some assigned ones. Old scores decay by way of a growing increment.

from libc.stdint cimport uint32_t

from solvers.cdcl.state cimport Heap, State
from solvers.native.literals cimport Variable


cdef inline void enqueue(Heap *heap, Variable variable) noexcept nogil:
    if not heap.indices[variable]:
        heap.size += 1
        sift_up(heap, variable, heap.size)


cdef inline void bump_marked(State *s, size_t count) noexcept nogil:
    """The first `count` marked variables, which the conflict was resolved over."""
    cdef size_t at
    for at in range(count):
        bump(&s.heap, s.marked.items[at])
    decay_scores(s)


cdef inline void bump(Heap *heap, Variable variable) noexcept nogil:
    heap.scores[variable] += heap.increment
    if heap.indices[variable]:
        sift_up(heap, variable, heap.indices[variable])


cdef inline void decay_scores(State *s) noexcept nogil:
    cdef Variable variable
    s.heap.increment /= 0.95 if s.is_stable else 0.9  # Focused mode follows the latest conflicts.
    if s.heap.increment > 1e150:
        for variable in range(1, s.num_vars + 1):
            s.heap.scores[variable] *= 1e-150
        s.heap.increment *= 1e-150


cdef inline Variable highest_unassigned(State *s) noexcept nogil:
    """0 when every variable is assigned."""
    cdef Heap *heap = &s.heap
    while heap.size and s.values[2 * heap.variables[1]]:
        heap.indices[heap.variables[1]] = 0
        heap.size -= 1
        if heap.size:
            sift_down(heap, heap.variables[heap.size + 1])
    return heap.variables[1] if heap.size else 0


cdef inline void sift_up(Heap *heap, Variable variable, uint32_t index) noexcept nogil:
    cdef double score = heap.scores[variable]
    while index > 1 and heap.scores[heap.variables[index // 2]] < score:
        put(heap, heap.variables[index // 2], index)
        index //= 2
    put(heap, variable, index)


cdef inline void sift_down(Heap *heap, Variable variable) noexcept nogil:
    cdef double *scores = heap.scores
    cdef Variable *variables = heap.variables
    cdef uint32_t index = 1, child = 2
    while child <= heap.size:
        child += child < heap.size and scores[variables[child + 1]] > scores[variables[child]]
        if scores[variables[child]] <= scores[variable]:
            break
        put(heap, variables[child], index)
        index, child = child, 2 * child
    put(heap, variable, index)


cdef inline void put(Heap *heap, Variable variable, uint32_t index) noexcept nogil:
    heap.variables[index] = variable
    heap.indices[variable] = index
