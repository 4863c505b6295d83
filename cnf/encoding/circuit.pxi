# The variables of Tseitin's encoding. Each symbol has one, and each gate has an auxiliary one.
#
# A gate is defined by a full equivalence, so the number of models is unchanged. Equal gates share
# one variable (structural hashing), and its clauses belong to no sentence. Variables are reference
# counted: once no sentence holds one, its number can be reused.

cdef bytes XOR_TEMPLATE = templates.flat_template("X...)")


@cython.final
cdef class Circuit:
    cdef public dict variables  # by name, in order of first mention
    cdef readonly dict gates
    cdef readonly dict definitions  # the flat clauses that define each auxiliary variable
    cdef readonly bint keep_sums  # as linear gates, in place of their clauses
    cdef readonly dict linear_gates  # by output, whose entry in `definitions` is empty
    cdef readonly list new_auxiliaries
    cdef public object check
    cdef public bint is_shared  # `variables` must be copied before a symbol is taken out
    cdef list meanings  # by variable: a name, a gate's key, or None
    cdef list reusable, touched
    cdef Integers holders, is_touched, marks  # by variable; marks are 0 between uses
    cdef Integers scratch

    def __cinit__(self, bint keep_sums=False):
        self.keep_sums = keep_sums
        self.linear_gates = {}
        self.variables = {}
        self.gates = {}
        self.definitions = {}
        self.new_auxiliaries = []
        self.meanings = []
        self.reusable = []
        self.touched = []
        self.new_variable(None)

    def __dealloc__(self):
        free(self.holders.items)
        free(self.is_touched.items)
        free(self.marks.items)
        free(self.scratch.items)

    @staticmethod
    def fixed(variables, int32_t num_vars, bint keep_sums=False):
        """A circuit that reserves these variables permanently, for clauses made elsewhere."""
        cdef Circuit circuit = Circuit(keep_sums)
        cdef int32_t variable
        circuit.variables = dict(variables)
        for variable in range(1, num_vars + 1):
            circuit.new_variable(None)
            circuit.holders.items[variable] = 1
        for name, number in circuit.variables.items():
            circuit.meanings[<int32_t>number] = name
        return circuit

    @property
    def num_vars(self):
        return len(self.meanings) - 1

    def name_of(self, int32_t variable):
        meaning = self.meanings[variable] if 0 < variable < len(self.meanings) else None
        return meaning if isinstance(meaning, str) else None

    def declare(self, names):
        for name in names:
            self.symbol(name)

    cpdef int32_t symbol(self, name) except 0:
        self.tick()
        variable = self.variables.get(name)
        if variable is None:
            variable = self.variables[name] = self.new_variable(name)
        return self.touch(variable)

    def anonymous(self):
        """A variable with no name and no definition."""
        return self.touch(self.new_variable(None))

    def all_of(self, literals):
        """A literal that holds just when all of these do."""
        return -self.disjunction([-literal for literal in literals])

    def any_of(self, literals):
        return self.disjunction(list(literals))

    cdef int32_t disjunction(self, list literals) except 0:
        """A literal for the disjunction. Its gate is the conjunction of the negated literals."""
        cdef Integers *scratch = &self.scratch
        cdef int32_t auxiliary, literal
        scratch.size = 0
        for literal in literals:
            append(scratch, literal)
        if not self.simplify_clause(scratch, 0):
            return ALWAYS
        if scratch.size < 2:
            return scratch.items[0] if scratch.size else -ALWAYS
        literals = [scratch.items[at] for at in range(scratch.size)]
        literals.sort()
        scratch.size = 0
        for literal in literals:
            append(scratch, literal)
        number = self.gate(as_bytes(scratch, 0))
        auxiliary = number
        if number not in self.definitions:
            scratch.size = 0
            for literal in literals:
                append(scratch, -auxiliary)
                append(scratch, -literal)
                append(scratch, 0)
            for literal in [number, *literals, 0]:
                append(scratch, literal)
            self.definitions[number] = as_bytes(scratch, 0)
        return -auxiliary

    cpdef int32_t differ(self, int32_t left, int32_t right) except 0:
        """A literal that holds when just one of the two does."""
        cdef int32_t sign = 1 if (left > 0) == (right > 0) else -1
        cdef int32_t low = min(abs(left), abs(right)), high = max(abs(left), abs(right))
        cdef int32_t leaves[4]
        cdef int8_t leaf
        if low == high:
            return -sign * ALWAYS
        if high == ALWAYS:
            return -sign * low
        number = self.gate((low, high))
        if number not in self.definitions:
            leaves[:] = [0, -number, low, high]
            self.scratch.size = 0
            for leaf in XOR_TEMPLATE:
                append(&self.scratch, leaves[leaf] if leaf >= 0 else -leaves[-leaf])
            self.definitions[number] = as_bytes(&self.scratch, 0)
        return sign * <int32_t>number

    def linear(self, tuple literals, tuple weights, bound):
        """The output of a linear gate. `sums.py` gives the arguments their normal form."""
        output = self.gate((literals, weights, bound))
        if output not in self.definitions:
            self.definitions[output] = b""
            self.linear_gates[output] = LinearGate(output, literals, weights, bound)
        return output

    def take_new(self):
        """The clauses and the linear gates that define `new_auxiliaries`, which is emptied."""
        clauses = [self.definitions[each] for each in self.new_auxiliaries]
        gates = [self.linear_gates[each] for each in self.new_auxiliaries
                 if each in self.linear_gates]
        self.new_auxiliaries.clear()
        return clauses, gates

    cpdef tuple hold(self):
        """Keep alive every variable asked for since the last call, and return them in order."""
        cdef tuple held = tuple(self.touched)
        cdef int32_t variable
        self.touched = []
        for variable in held:
            self.holders.items[variable] += 1
            self.is_touched.items[variable] = False
        return held

    def release(self, held):
        """Undo one `hold`. Returns the freed variables: `recycle` them once no clause has them."""
        cdef list dead = []
        cdef int32_t variable
        for variable in held:
            if not 0 < variable < self.holders.size:
                raise ValueError(f"there is no variable {variable}")
            self.holders.items[variable] -= 1
            if not self.holders.items[variable]:
                meaning, self.meanings[variable] = self.meanings[variable], None
                if isinstance(meaning, str):
                    if self.is_shared:
                        self.variables, self.is_shared = self.variables.copy(), False
                    del self.variables[meaning]
                elif meaning is not None:
                    del self.gates[meaning], self.definitions[variable]
                    self.linear_gates.pop(variable, None)
                dead.append(variable)
        return dead

    def recycle(self, dead):
        self.reusable += sorted(dead, reverse=True)

    cdef int simplify_clause(self, Integers *clause, Py_ssize_t start) except -1:
        """Drop constants and duplicates from `clause[start:]`. False if it is a tautology."""
        cdef Py_ssize_t at, end = start
        cdef int32_t literal
        cdef bint always_holds = False
        for at in range(start, clause.size):
            literal = clause.items[at]
            if abs(literal) >= self.marks.size:
                always_holds |= literal == ALWAYS
            elif not self.marks.items[abs(literal)]:
                self.marks.items[abs(literal)] = clause.items[end] = literal
                end += 1
            else:
                always_holds |= self.marks.items[abs(literal)] != literal
        for at in range(start, end):
            self.marks.items[abs(clause.items[at])] = 0
        clause.size = end
        return not always_holds

    cdef object gate(self, key):
        """The gate's variable, which the caller defines if it is new."""
        self.tick()
        auxiliary = self.gates.get(key)
        if auxiliary is None:
            auxiliary = self.gates[key] = self.new_variable(key)
            self.new_auxiliaries.append(auxiliary)
        self.touch(auxiliary)
        return auxiliary

    cdef inline int32_t touch(self, variable) except 0:
        cdef int32_t number = variable
        if not self.is_touched.items[number]:
            self.is_touched.items[number] = True
            self.touched.append(variable)
        return number

    cdef inline int tick(self) except -1:
        if self.check is not None:
            self.check()
        return PyErr_CheckSignals()

    cdef object new_variable(self, meaning):
        if self.reusable:
            variable = self.reusable.pop()
            self.meanings[<int32_t>variable] = meaning
            return variable
        append(&self.holders, 0)
        append(&self.is_touched, False)
        append(&self.marks, 0)
        self.meanings.append(meaning)
        return len(self.meanings) - 1
