# Exhaustive DPLL with component decomposition and caching. Its trace is a decision-DNNF.
#
# It learns no clauses itself. Where it has wasted work on a component with no model, it starts
# again from its cache, and asks a CDCL solver before it enters any branch of that size. Since all
# the larger components above were asked about too, an UNSAT answer is always due to this component.
# With hidden variables it asks about every branch, so a component with no shown one is just true.

cdef enum:
    # For a node's value and flow, besides their digits.
    BYTES_PER_NODE = 60
    BYTES_PER_EDGE = 8


class CircuitTooLargeError(Exception):
    pass


cdef struct Frame:
    uint32_t component, next_part, parts_end, stack_size  # offsets in the stack
    uint32_t assigned, first_factor
    uint32_t first_node  # of the first branch, or NO_NODE while that is being searched
    bint has_failed
    int64_t ticks


@cython.final
cdef class Search:
    cdef readonly size_t components
    cdef Residual residual
    cdef Cache cache
    cdef Pool pool
    cdef DecisionDnnf circuit
    cdef Frame *frames
    cdef uint32_t depth, num_facts, smallest_asked
    cdef Vector factors
    cdef size_t circuit_bytes, most_circuit_bytes
    cdef int64_t most_wasted
    cdef list decisions
    cdef object is_satisfiable, inputs

    def __cinit__(self, formula, roles, depths, is_satisfiable, limits, budget):
        """The formula has a model. `limits` are the circuit's bytes, the cache's, and the ticks
        that may be wasted on one component."""
        cdef Residual *r = &self.residual
        if not len(roles) == len(depths) == formula.num_vars + 1:
            raise ValueError("each variable needs a role and a depth")
        self.inputs, self.is_satisfiable = (roles, depths, budget), is_satisfiable
        self.most_circuit_bytes, self.cache.most_bytes, self.most_wasted = limits
        r.roles, r.depths = read_int32(roles), read_int32(depths)
        start_clock(&r.clock, <PyObject *>budget)
        set_up(r, &self.pool, formula)
        self.num_facts = r.assigned
        self.frames = <Frame *>take(&self.pool, len(roles) + 1, sizeof(Frame))
        self.circuit, self.decisions = DecisionDnnf(formula.num_vars), []
        r.has_hidden = HIDDEN in roles[1:]
        self.smallest_asked = 0 if r.has_hidden else NO_NODE

    def __dealloc__(self):
        free_pool(&self.pool)
        free(self.residual.stack.items)
        free(self.cache.slots)
        free(self.cache.entries.items)
        free(self.cache.key.items)
        free(self.factors.items)

    def run(self):
        cdef Frame *frame
        self.start()
        while True:
            poll(&self.residual.clock)
            frame = &self.frames[self.depth]
            if not frame.has_failed and frame.next_part < frame.parts_end:
                self.take_next_part(frame)
            elif self.depth:
                self.end_branch(frame)
            else:
                self.circuit.root = self.branch_node(frame)
                return self.circuit

    cdef int start(self) except -1:
        cdef Residual *r = &self.residual
        backtrack(r, self.num_facts)
        r.stack.size = length_of(r.stack.items)
        self.depth = self.factors.size = 0
        self.decisions.clear()
        self.frames[0] = Frame(0, 0, 0, r.stack.size, 0, 0, NO_NODE, False, 0)
        return self.decompose_branch(&self.frames[0])

    cdef int take_next_part(self, Frame *frame) except -1:
        cdef Residual *r = &self.residual
        cdef uint32_t part = frame.next_part, node = look_up(&self.cache, r.stack.items + part)
        frame.next_part += length_of(r.stack.items + part)
        if node != NO_NODE:
            return self.multiply(frame, node)
        self.depth += 1
        self.frames[self.depth] = Frame(
            part, 0, 0, r.stack.size, r.assigned, self.factors.size, NO_NODE, False, r.clock.ticks)
        return self.begin_branch(&self.frames[self.depth], 2 * r.stack.items[part + BRANCH])

    cdef int begin_branch(self, Frame *frame, Literal literal) except -1:
        cdef Residual *r = &self.residual
        cdef uint32_t size = r.stack.items[frame.component + NUM_VARIABLES]
        self.decisions.append(to_dimacs(literal))
        frame.has_failed = not assume(r, literal) or (
            size >= self.smallest_asked and not self.is_satisfiable(self.decisions))
        return 0 if frame.has_failed else self.decompose_branch(frame)

    cdef int decompose_branch(self, Frame *frame) except -1:
        cdef Residual *r = &self.residual
        cdef uint32_t at
        for at in range(frame.assigned, r.assigned):
            if r.roles[variable_of(r.trail[at])] in (SHOWN, SUMMED):
                push(&self.factors, r.trail[at])
        split(r, frame.component, &self.factors, self.circuit.first)
        frame.next_part, frame.parts_end = frame.stack_size, r.stack.size
        return 0

    cdef int end_branch(self, Frame *frame) except -1:
        cdef Residual *r = &self.residual
        cdef uint32_t *component = r.stack.items + frame.component
        cdef uint32_t node = self.branch_node(frame), size = component[NUM_VARIABLES]
        cdef uint32_t both[2]
        backtrack(r, frame.assigned)
        r.stack.size, self.factors.size = frame.stack_size, frame.first_factor
        self.decisions.pop()
        if frame.first_node == NO_NODE:
            frame.first_node = node
            return self.begin_branch(frame, 2 * component[BRANCH] + 1)
        both[0], both[1] = frame.first_node, node
        node = self.add(both, 2, True, size) if both[0] and both[1] else both[0] or both[1]
        store(&self.cache, component, node)
        self.components += 1
        self.depth -= 1
        if not node and r.clock.ticks - frame.ticks > self.most_wasted:
            if size < self.smallest_asked:
                self.smallest_asked = size * 3 // 4
                return self.start()
        return self.multiply(&self.frames[self.depth], node)

    cdef inline int multiply(self, Frame *frame, uint32_t node) except -1:
        frame.has_failed = node == FALSE_NODE
        return 0 if node <= TRUE_NODE else push(&self.factors, node)

    cdef uint32_t branch_node(self, Frame *frame) except? 0:
        if frame.has_failed:
            return FALSE_NODE
        return self.add(
            self.factors.items + frame.first_factor, self.factors.size - frame.first_factor, False,
            self.residual.stack.items[frame.component + NUM_VARIABLES])

    cdef uint32_t add(self, uint32_t *children, size_t count, bint is_sum,
                      uint32_t num_vars) except? 0:
        self.circuit_bytes += BYTES_PER_NODE + num_vars // 8 + BYTES_PER_EDGE * count
        if self.circuit_bytes + 4 * self.residual.stack.size > self.most_circuit_bytes:
            raise CircuitTooLargeError
        return self.circuit.add(children, count, is_sum)
