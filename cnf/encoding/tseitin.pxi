# One sentence to clauses, in time and size linear in the sentence.
#
# Each conjunct is converted by the first method that fits:
#
# 1. A clause is copied. This is a fast path for 2, where sympy would return it unchanged.
# 2. A small sentence gets sympy's CNF, from the template of its shape (`templates.py`).
# 3. Any other gets Tseitin's encoding: each subsentence is an auxiliary variable, defined by a
#    full equivalence (`circuit.pxi`). Counts use `cardinality.py` and `weights.py`, or
#    become linear gates if the circuit keeps sums (`sums.py`).

cdef enum:
    # In `A & B => (C & D & ...)` the guard ~A | ~B is copied into each clause of the rest.
    LONGEST_GUARD = 4
    DEEPEST_GUARD = 3
    LARGEST_UNSHARED = 64  # nodes; in a smaller sentence, a shared part costs little each time


def encode_into(Circuit circuit not None, Node sentence not None):
    """The sentence's own clauses, flat. Its auxiliary variables are defined in `circuit`."""
    cdef Encoder encoder = Encoder(circuit)
    encoder.require(sentence, True, [], 0)
    return as_bytes(&encoder.clauses, 0)


def literal_of(Circuit circuit not None, Node sentence not None):
    """A literal that holds just when the sentence does, or plus or minus ALWAYS."""
    return Encoder(circuit).literal(sentence, True)


cpdef number_symbols(Circuit circuit, Node sentence):
    """Give the symbols their variables, in order of first mention."""
    cdef list pending = [sentence]
    cdef set seen = set()
    while pending:
        node = pending.pop()
        if type(node) is Symbol:
            circuit.symbol((<Node>node)._detail)
        elif id(node) not in seen:
            circuit.tick()
            seen.add(id(node))
            pending += (<Node>node).args[::-1]


cdef list parts_of(Circuit circuit, root, bint root_sign, bint of_conjunction):
    """As `junctions.conjuncts` or `disjuncts`, as one list that alternates nodes and signs."""
    cdef list parts = [], pending = [root, root_sign]
    cdef set opened = set() if (<Node>root)._size > LARGEST_UNSHARED else None
    cdef bint positive
    cdef tuple args
    cdef Py_ssize_t at
    while pending:
        circuit.tick()
        positive, node = pending.pop(), pending.pop()
        while type(node) is Not:
            node, positive = (<Node>node).args[0], not positive
        kind = type(node)
        if not (kind is And if positive == of_conjunction else kind is Or or kind is Implies):
            parts.append(node)
            parts.append(positive)
            continue
        if opened is not None:
            if id(node) + positive in opened:
                continue
            opened.add(id(node) + positive)
        args = (<Node>node).args
        for at in range(len(args) - 1, -1, -1):
            pending.append(args[at])
            pending.append(not positive if kind is Implies and at == 0 else positive)
    return parts


@cython.final
cdef class Encoder:
    cdef Circuit circuit
    cdef Integers clauses
    cdef ShapeFinder shapes
    cdef dict known  # the literal of each compound node, by id
    cdef set required  # the ids of the conjunctions that were expanded under a guard

    def __cinit__(self, Circuit circuit):
        self.circuit = circuit
        self.shapes = ShapeFinder()
        self.known = {}
        self.required = set()

    def __dealloc__(self):
        free(self.clauses.items)

    cdef require(self, node, bint positive, list guard, int depth):
        """Add clauses for `guard or node`. The recursion stops at DEEPEST_GUARD."""
        cdef list parts = parts_of(self.circuit, node, positive, True), disjuncts, compounds, clause
        cdef Py_ssize_t at, index
        for at in range(0, len(parts), 2):
            part, sign = parts[at], parts[at + 1]
            disjuncts, compounds = parts_of(self.circuit, part, sign, False), []
            for index in range(0, len(disjuncts), 2):
                if type(disjuncts[index]) is not Symbol:
                    compounds += disjuncts[index:index + 2]
            needs_template = bool(compounds) or not FAST_PATHS
            if needs_template and self.require_by_template(part, sign, guard):
                continue
            if compounds and not depth:
                # Tseitin's encoding visits symbols out of order, so number them first.
                number_symbols(self.circuit, part)
            clause = guard.copy()
            for index in range(0, len(disjuncts), 2):
                if type(disjuncts[index]) is Symbol:
                    clause.append(self.literal(disjuncts[index], disjuncts[index + 1]))
            if compounds:
                self.require_by_tseitin(clause, compounds, depth)
            else:
                self.add(clause)

    cdef int require_by_template(self, node, bint positive, list guard) except -1:
        cdef bytes template = self.shapes.template_of(node, positive)
        cdef int32_t leaves[LARGEST_SHAPE + 1]
        cdef int8_t leaf
        cdef Py_ssize_t at, start = -1
        if template is None:
            return False
        for at, name in enumerate(self.shapes.names):
            leaves[at + 1] = self.circuit.symbol(name) * (1 if self.shapes.signs[at] else -1)
        for leaf in template:
            if start < 0:
                start = self.begin_clause(guard)
            if leaf:
                append(&self.clauses, leaves[leaf] if leaf > 0 else -leaves[-leaf])
            else:
                self.end_clause(start)
                start = -1
        return True

    cdef require_by_tseitin(self, list guard, list compounds, int depth):
        cdef int32_t left, right
        cdef bint positive = compounds[1], is_alone = len(compounds) == 2
        node = compounds[0]
        kind = type(node)
        is_conjunction = kind is And if positive else kind is Or or kind is Implies
        # A shared node is expanded only once. After that it gets an auxiliary variable.
        if is_alone and is_conjunction and id(node) not in self.required and depth < DEEPEST_GUARD:
            self.required.add(id(node))
            self.require(node, positive, self.shortened(guard), depth + 1)
        elif is_alone and isinstance(node, Cardinality) and not node.is_weighted:
            self.require_count(node, positive, guard)
        elif is_alone and kind is Iff:
            left, right = self.literal(node.args[0], positive), self.literal(node.args[1], True)
            self.add([*guard, -left, right])
            self.add([*guard, left, -right])
        else:
            self.add(guard + self.literals(compounds))

    cdef require_count(self, node, bint positive, list guard):
        fewest, most = node.span
        if not positive and fewest == 0:
            fewest, most = most + 1, len(node.args)
        elif not positive and most >= len(node.args):
            fewest, most = 0, fewest - 1
        elif not positive:
            self.add([*guard, self.literal(node, False)])
            return
        literals = [self.literal(arg, True) for arg in node.args]
        guard = self.shortened(guard)
        for clause in cardinality.span_clauses(self.circuit, literals, fewest, most):
            self.circuit.tick()
            self.add(guard + clause)

    cdef list shortened(self, list guard):
        return guard if len(guard) <= LONGEST_GUARD else [self.circuit.disjunction(guard)]

    cdef inline int add(self, list literals) except -1:
        return self.end_clause(self.begin_clause(literals))

    cdef Py_ssize_t begin_clause(self, list literals) except -1:
        cdef Py_ssize_t start = self.clauses.size
        for literal in literals:
            append(&self.clauses, literal)
        return start

    cdef int end_clause(self, Py_ssize_t start) except -1:
        if self.circuit.simplify_clause(&self.clauses, start):
            return append(&self.clauses, 0)
        self.clauses.size = start
        return 0

    cdef list literals(self, list parts):
        return [self.literal(parts[at], parts[at + 1]) for at in range(0, len(parts), 2)]

    cdef int32_t literal(self, node, bint positive) except 0:
        cdef int32_t literal
        while type(node) is Not:
            node, positive = (<Node>node).args[0], not positive
        if type(node) is Symbol:
            literal = self.circuit.symbol((<Node>node)._detail)
        else:
            literal = self.known.get(id(node)) or self.define(node)
        return literal if positive else -literal

    cdef object define(self, root):
        """Give `root` and the compounds inside it their literals, innermost first."""
        cdef list pending = [root, None], operands
        cdef Py_ssize_t at
        while pending:
            operands, node = pending.pop(), pending.pop()
            if id(node) in self.known:
                continue
            if operands is not None:
                self.known[id(node)] = self.combine(node, self.literals(operands))
                continue
            operands = self.operands(node)
            pending += (node, operands)
            for at in range(len(operands) - 2, -1, -2):
                if type(operands[at]) is not Symbol:
                    pending += (operands[at], None)
        return self.known[id(root)]

    cdef list operands(self, node):
        cdef list operands = []
        cdef bint positive
        kind = type(node)
        if kind is And or kind is Or or kind is Implies:
            return parts_of(self.circuit, node, True, kind is And)
        for arg in (<Node>node).args:
            positive = True
            while type(arg) is Not:
                arg, positive = (<Node>arg).args[0], not positive
            operands += (arg, positive)
        return operands

    cdef int32_t combine(self, node, list literals) except 0:
        cdef int32_t parity
        kind = type(node)
        if kind is And:
            return -self.circuit.disjunction([-literal for literal in literals])
        if kind is Or or kind is Implies:
            return self.circuit.disjunction(literals)
        if kind is Xor or kind is Iff:
            parity = literals[0]
            for literal in literals[1:]:
                parity = self.circuit.differ(parity, literal)
            return parity if kind is Xor else -parity
        if kind is Constant:
            return ALWAYS if node.value else -ALWAYS
        if node.is_weighted:
            return weights.weighted_literal(self.circuit, literals, node.units, *node.span)
        return cardinality.span_literal(self.circuit, literals, *node.span)
