# Negation assumptions: a fast path for encoding the negated query and adding it to the solver.
#
# A query is false just when one of the clauses of its CNF is. So each clause gives a set of
# literals for the solver to assume, and the solver gets no new clauses. The CNF of a small
# sentence is sympy's template. A clause is its own CNF, and its literals are read off directly.

cdef enum:
    LARGEST_CLAUSE = 100  # nodes, which bounds the recursion
    LARGEST_UNCHECKED = 200


cpdef check_for(Node sentence, check):
    """A small sentence takes milliseconds at most, and is never stopped."""
    return check if sentence._size > LARGEST_UNCHECKED else None


cpdef list negation_assumptions(query, variables, check=None):
    """None if the query needs auxiliary variables, or has a symbol that is not in `variables`."""
    cdef list sets, more
    try:
        if type(query) is ClauseOutline:
            return [query.negation(variables)]
        sets = negate_clause(query, True, variables) if FAST_PATHS else None
        if sets is not None:
            return sets
        sets = []
        check = check_for(query, check)
        for part, positive in conjuncts(query, True, check):
            PyErr_CheckSignals()
            if check:
                check()
            more = negate_by_template(part, positive, variables)
            if more is None:
                more = negate_clause(part, positive, variables)
            if more is None:
                return None
            sets += more
    except KeyError:
        return None
    return sets


cdef list negate_by_template(Node node, bint positive, variables):
    """For each clause of a small sentence, the literals that make it false. Otherwise None."""
    cdef ShapeFinder shapes = ShapeFinder()
    cdef bytes template = shapes.template_of(node, positive)
    cdef list sets = [], literals = []
    cdef int8_t leaf
    if template is None:
        return None
    numbers = [variables[name] for name in shapes.names]
    for leaf in template:
        if not leaf:
            sets.append(literals)
            literals = []
        elif (leaf > 0) == shapes.signs[abs(leaf) - 1]:
            literals.append(-numbers[abs(leaf) - 1])
        else:
            literals.append(numbers[abs(leaf) - 1])
    return sets


cdef list negate_clause(Node node, bint positive, variables):
    """For a short clause, the one set of literals that makes it false. Otherwise None."""
    cdef list literals = []
    if node._size <= LARGEST_CLAUSE and append_literals(node, not positive, variables, literals):
        return [literals]
    return None


cdef int append_literals(Node node, bint wanted, variables, list literals) except -1:
    """Append the literals that give the node the wanted value. False if no set of them does."""
    cdef int32_t variable
    while type(node) is Not:
        node, wanted = <Node>node.args[0], not wanted
    kind = type(node)
    if kind is Symbol:
        number = variables[node._detail]
        variable = number
        literals.append(number if wanted else -variable)
        return True
    if kind is Implies and not wanted:
        return (append_literals(<Node>node.args[0], True, variables, literals)
                and append_literals(<Node>node.args[1], False, variables, literals))
    if kind is not (And if wanted else Or):
        return isinstance(node, Constant) and node._detail == wanted
    for arg in node.args:
        if not append_literals(<Node>arg, wanted, variables, literals):
            return False
    return True
