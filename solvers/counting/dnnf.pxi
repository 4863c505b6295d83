# A smooth decision-DNNF, stored as an arithmetic circuit of products and binary sums. A node comes
# after its children.
#
# Node 0 is false and node 1 is true. Then come the literals, numbered as in the solvers, and then
# for each variable the sum of its two literals. Values are Python's integers, in a list by node.

cdef enum:
    FALSE_NODE = 0
    TRUE_NODE = 1
    WIDEST_RUN = 32  # more factors are multiplied by halves

cdef enum:
    # What zeroing some leaves does to a node.
    ZEROED = 1
    CHANGED = 2
    NEEDED = 3  # changed, and the root depends on it

cdef enum:
    BITS_PER_TICK = 64  # of a value that is worked out

cdef object ZERO = 0, ONE = 1, TWO = 2


cpdef object product(list factors):
    cdef Py_ssize_t at
    while len(factors) > WIDEST_RUN:
        factors = factors[len(factors) & ~1:] + [
            factors[at] * factors[at + 1] for at in range(0, len(factors) - 1, 2)]
    value = ONE
    for factor in factors:
        value = factor if value is ONE else value * factor
    return value


@cython.final
cdef class DecisionDnnf:
    cdef uint32_t first  # the first node that is no leaf
    cdef readonly uint32_t root
    cdef Vector starts  # from `first` on: twice the offset of the node's edges, plus 1 for a sum
    cdef Vector edges
    cdef Pool pool
    cdef uint32_t *first_parent  # node n has parents[first_parent[n]:first_parent[n + 1]]
    cdef uint32_t *parents

    def __cinit__(self, uint32_t num_vars):
        cdef uint32_t literals[2]
        cdef Variable variable
        self.first = 2 * num_vars + 2
        push(&self.starts, 0)
        for variable in range(num_vars + 1):
            literals[0], literals[1] = 2 * variable, 2 * variable + 1
            self.add(literals, 2, True)

    def __dealloc__(self):
        free(self.starts.items)
        free(self.edges.items)
        free_pool(&self.pool)

    cdef inline uint32_t num_nodes(self) noexcept:
        return self.first + self.starts.size - 1

    cdef uint32_t add(self, const uint32_t *children, size_t count, bint is_sum) except? 0:
        if count < 2:
            return children[0] if count else TRUE_NODE
        reserve(&self.edges, self.edges.size + count)
        memcpy(self.edges.items + self.edges.size, children, count * sizeof(uint32_t))
        self.edges.size += count
        self.starts.items[self.starts.size - 1] += is_sum
        push(&self.starts, 2 * self.edges.size)
        return self.num_nodes() - 1

    cdef inline bint is_sum(self, uint32_t node) noexcept:
        return self.starts.items[node - self.first] & 1

    cdef inline uint32_t *children(self, uint32_t node) noexcept:
        """They end where those of the next node begin."""
        return self.edges.items + (self.starts.items[node - self.first] >> 1)

    cdef inline uint32_t width(self, uint32_t node) noexcept:
        return self.children(node + 1) - self.children(node)

    cdef int check(self, list values) except -1:
        if len(values) != self.num_nodes():
            raise ValueError("these are not the values of this circuit")
        return 0

    def node(self, uint32_t node):
        """Whether it is a sum, and its children."""
        if not self.first <= node < self.num_nodes():
            return False, []
        return self.is_sum(node), [self.children(node)[at] for at in range(self.width(node))]

    def ancestors(self, leaves):
        """The nodes that lie between these leaves and the root, the root included, in order."""
        cdef bytearray marks = bytearray(self.num_nodes())
        cdef uint8_t *states = marks
        cdef uint32_t node
        if self.parents == NULL:
            self.index_parents()
        for node in leaves:
            states[min(node, self.first - 1)] = CHANGED
        self.mark_changes(states)
        return [node for node in range(self.first, self.root + 1) if states[node] == NEEDED]

    def evaluate(self, list leaves not None, uint64_t most_bytes, budget):
        """The value of each node, from those of the nodes before `first`."""
        cdef uint64_t bits, all_bits = 0
        cdef list values = leaves + [ZERO] * <Py_ssize_t>(self.starts.size - 1)
        cdef Clock clock = Clock(0, 0, <PyObject *>budget)
        cdef uint32_t node
        self.check(values)
        for node in range(self.first, self.num_nodes()):
            values[node] = self.value_of(node, values, NULL, None)
            bits = values[node].bit_length()
            all_bits += bits
            if all_bits // 8 > most_bytes:
                raise UndecidedError(
                    f"the numbers in the circuit are past the limit of {most_bytes >> 20:,} MiB")
            clock.ticks += 20 + self.width(node) + bits // BITS_PER_TICK
            poll(&clock)
        return values

    cdef object value_of(self, uint32_t node, list values, uint32_t *indices, list changed):
        """If `indices[child]` is not 0, the child's value is at that index of `changed`."""
        cdef uint32_t *children = self.children(node)
        cdef uint32_t at, child, width = self.width(node), doublings = 0
        cdef bint is_sum = self.is_sum(node)
        cdef list factors = [] if width > WIDEST_RUN else None
        cdef PyObject *factor
        value = ZERO if is_sum else ONE
        for at in range(width):
            child = children[at]
            factor = (<PyObject *>changed[indices[child]] if indices != NULL and indices[child]
                      else <PyObject *>values[child])
            if is_sum:
                value = <object>factor if value is ZERO else value + <object>factor
            elif factor == <PyObject *>ZERO:
                return ZERO
            elif factor == <PyObject *>TWO:
                doublings += 1
            elif factor == <PyObject *>ONE:
                continue
            elif factors is not None:
                factors.append(<object>factor)
            else:
                value = <object>factor if value is ONE else value * <object>factor
        value = product(factors) if factors else value
        return value << <object>doublings if doublings else value

    def total(self, list values not None, false_leaves, budget):
        """The root's value once these leaves are 0."""
        cdef Pool pool = Pool(NULL)
        cdef Clock clock = Clock(0, 0, <PyObject *>budget)
        cdef list changed = [None, ZERO]
        cdef uint32_t node
        cdef uint32_t *indices
        cdef uint8_t *states
        self.check(values)
        if not false_leaves:
            return values[self.root]
        cdef int64_t long_ticks = values[self.root].bit_length() // BITS_PER_TICK
        if self.parents == NULL:
            self.index_parents()
        try:
            indices = <uint32_t *>take(&pool, self.num_nodes(), sizeof(uint32_t))
            states = <uint8_t *>take(&pool, self.num_nodes(), sizeof(uint8_t))
            for node in false_leaves:
                states[min(node, self.first - 1)] = ZEROED
            self.mark_changes(states)
            for node in range(self.root + 1):
                if states[node] == ZEROED:
                    indices[node] = 1
                elif states[node] == NEEDED:
                    changed.append(self.value_of(node, values, indices, changed))
                    indices[node] = len(changed) - 1
                    clock.ticks += 20 + self.width(node) + long_ticks
                    poll(&clock)
            return changed[indices[self.root]] if indices[self.root] else values[self.root]
        finally:
            free_pool(&pool)

    cdef void mark_changes(self, uint8_t *states) noexcept:
        """Up from the zeroed leaves, and then down from the root to what still counts."""
        cdef uint32_t node, at, parent
        cdef uint32_t *children
        for node in range(self.root):
            if not states[node]:
                continue
            for at in range(self.first_parent[node], self.first_parent[node + 1]):
                parent = self.parents[at]
                if states[node] == ZEROED and not self.is_sum(parent):
                    states[parent] = ZEROED
                elif not states[parent]:
                    states[parent] = CHANGED
        if states[self.root] == CHANGED:
            states[self.root] = NEEDED
        for node in range(self.root, self.first - 1, -1):
            if states[node] == NEEDED:
                children = self.children(node)
                for at in range(self.width(node)):
                    if states[children[at]] == CHANGED:
                        states[children[at]] = NEEDED

    cdef int index_parents(self) except -1:
        cdef uint32_t *first = <uint32_t *>take(&self.pool, self.num_nodes() + 2, sizeof(uint32_t))
        cdef uint32_t *parents = <uint32_t *>take(&self.pool, self.edges.size, sizeof(uint32_t))
        cdef uint32_t at, node, child
        for at in range(self.edges.size):
            first[self.edges.items[at] + 2] += 1
        for at in range(2, self.num_nodes() + 2):
            first[at] += first[at - 1]
        for node in range(self.first, self.num_nodes()):
            for at in range(self.width(node)):
                child = self.children(node)[at]
                parents[first[child + 1]] = node
                first[child + 1] += 1
        self.first_parent, self.parents = first, parents
        return 0

    def flows(self, list values not None, dict entering not None, budget):
        """For each leaf, the weight of the models that pass through it. No value is negative.

        `entering` has the weight that starts at each of some nodes, a multiple of the node's value.
        """
        cdef list flows = [ZERO] * self.num_nodes()
        cdef Clock clock = Clock(0, 0, <PyObject *>budget)
        cdef uint32_t node, at
        cdef uint32_t *children
        self.check(values)
        for start, flow in entering.items():
            flows[start] = flow
        cdef int64_t long_ticks = values[self.root].bit_length() // BITS_PER_TICK
        for node in range(self.root, self.first - 1, -1):
            flow, flows[node], children = flows[node], ZERO, self.children(node)
            if not flow:
                continue
            if self.is_sum(node):
                share = flow // values[node] * values[children[0]]
                flows[children[0]] += share
                flows[children[1]] += flow - share
                # The division takes quadratic time.
                clock.ticks += long_ticks * long_ticks
            else:
                for at in range(self.width(node)):
                    earlier = flows[children[at]]
                    flows[children[at]] = flow if earlier is ZERO else earlier + flow
            clock.ticks += (20 + long_ticks) * self.width(node)
            poll(&clock)
        return flows[:self.first]

    def sample(self, list values not None, rows, list starts not None, uint64_t seed, budget):
        """Fills a row for each list in `starts`, from those nodes down. None of them may be 0."""
        cdef Pool pool = Pool(NULL)
        cdef Clock clock = Clock(0, 0, <PyObject *>budget)
        cdef Vector pending = Vector(NULL, 0, 0)
        cdef uint8_t *row = write_uint8(rows)
        cdef uint64_t *thresholds
        cdef uint32_t node, at
        self.check(values)
        if len(rows) != len(starts) * (self.first // 2):
            raise ValueError("the rows have the wrong size")
        try:
            thresholds = <uint64_t *>take(&pool, self.num_nodes(), sizeof(uint64_t))
            for nodes in starts:
                for node in nodes:
                    push(&pending, min(node, self.root))
                while pending.size:
                    node = pop(&pending)
                    clock.ticks += 2
                    if node < self.first:
                        row[variable_of(node)] = not node & 1
                    elif self.is_sum(node):
                        push(&pending, self.draw(node, values, &thresholds[node], &seed))
                    else:
                        for at in range(self.width(node)):
                            push(&pending, self.children(node)[at])
                row += self.first // 2
                poll(&clock)
        finally:
            free(pending.items)
            free_pool(&pool)

    cdef uint32_t draw(self, uint32_t node, list values, uint64_t *threshold,
                       uint64_t *random) except? 0:
        """Compares random bits with those of the first child's share, 62 at a time: exactly."""
        cdef uint32_t *children = self.children(node)
        cdef uint64_t bits = random_bits(random) >> 2, digit
        if not threshold[0]:
            threshold[0] = 1 + (values[children[0]] << 62) // values[node]
        digit = threshold[0] - 1
        rest = values[children[0]] if bits == digit else None
        while bits == digit:
            rest = (rest << 62) % values[node]
            bits, digit = random_bits(random) >> 2, (rest << 62) // values[node]
        return children[bits > digit]
