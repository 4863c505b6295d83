# A query as the ways in which it can be false, each a list of literals for a solver to assume.
# This adds nothing to the solver, so it is the quick way for clauses and for small sentences.

cdef enum:
    LARGEST_CLAUSE = 100  # nodes, which bounds the recursion
    LARGEST_UNCHECKED = 200


cpdef check_for(Node sentence, check):
    """A small sentence takes milliseconds at most, and is never stopped."""
    return check if sentence._size > LARGEST_UNCHECKED else None


cpdef list negation_assumptions(query, variables, check=None):
    """None when the query needs helper variables, or has a symbol that is not in `variables`."""
    cdef list denials, denial
    try:
        if type(query) is ClauseOutline:
            return [query.denial(variables)]
        denial = denial_of_clause(query, True, variables)
        if denial is not None:
            return [denial]
        denials, check = [], check_for(query, check)
        for part, positive in conjuncts(query, True, check):
            PyErr_CheckSignals()
            if check:
                check()
            denial = denial_of_clause(part, positive, variables)
            more = denials_by_shape(part, positive, variables) if denial is None else [denial]
            if more is None:
                return None
            denials += more
    except KeyError:
        return None
    return denials


cdef list denials_by_shape(Node node, bint positive, variables):
    """For each clause of a small sentence, the literals that make it false. Or None."""
    cdef Outline outline = Outline()
    cdef bytes template = outline.template_of(node, positive)
    cdef list denials = [], denial = []
    cdef int8_t leaf
    if template is None:
        return None
    numbers = [variables[name] for name in outline.names]
    for leaf in template:
        if not leaf:
            denials.append(denial)
            denial = []
        elif (leaf > 0) == outline.signs[abs(leaf) - 1]:
            denial.append(-numbers[abs(leaf) - 1])
        else:
            denial.append(numbers[abs(leaf) - 1])
    return denials


cdef list denial_of_clause(Node node, bint positive, variables):
    """If the sentence is a short clause, the literals that make it false. Otherwise None."""
    cdef list denial = []
    if node._size <= LARGEST_CLAUSE and deny(node, not positive, variables, denial):
        return denial
    return None


cdef int deny(Node node, bint wanted, variables, list denial) except -1:
    """Appends the literals that give the node the wanted value, if literals can."""
    cdef int32_t variable
    while type(node) is Not:
        node, wanted = <Node>node.args[0], not wanted
    kind = type(node)
    if kind is Symbol:
        number = variables[node._detail]
        variable = number
        denial.append(number if wanted else -variable)
        return True
    if kind is Implies and not wanted:
        return (deny(<Node>node.args[0], True, variables, denial)
                and deny(<Node>node.args[1], False, variables, denial))
    if kind is not (And if wanted else Or):
        return isinstance(node, Constant) and node._detail == wanted
    for arg in node.args:
        if not deny(<Node>arg, wanted, variables, denial):
            return False
    return True
