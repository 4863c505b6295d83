# Finds the shape of a small sentence, as `shapes.py` spells it, and its leaves; and so the
# literals that make it false.

cdef enum:
    LARGEST_SHAPE = 20  # nodes, which bounds the recursion
    LARGEST_CLAUSE = 100  # likewise

cdef dict templates = {}


@cython.final
cdef class Outline:
    cdef char spelling[3 * LARGEST_SHAPE]
    cdef bint signs[LARGEST_SHAPE]
    cdef int length
    cdef list names

    cdef bytes template_of(self, node, bint positive):
        """None unless the sentence is small, has symbols for leaves, and makes few clauses."""
        if (<Node>node)._size > LARGEST_SHAPE:
            return None
        self.length, self.names = 0, []
        if not self.trace(node, positive, 0):
            return None
        shape = self.spelling[:self.length]
        template = templates.get(shape, shape)
        if template is shape:
            if len(templates) > 10_000:
                templates.clear()
            template = templates[shape] = shapes.packed_template(shape.decode())
        return template

    cdef int trace(self, node, bint positive, char above) except -1:
        cdef char joint
        cdef bint first, others
        while type(node) is Not:
            node, positive = (<Node>node).args[0], not positive
        kind, first, others = type(node), positive, positive
        if kind is Symbol:
            self.signs[len(self.names)] = positive
            self.names.append((<Node>node)._detail)
            return self.put(c'.')
        if kind is And or kind is Or:
            joint = c'A' if (kind is And) == positive else c'O'
        elif kind is Implies:
            joint, first = c'O' if positive else c'A', not positive
        elif kind is Xor or kind is Iff:
            joint, first, others = c'X', (kind is Xor) == positive, True
        else:
            return False
        if joint != above:
            self.put(joint)
        for arg in (<Node>node).args:
            if not self.trace(arg, first, joint):
                return False
            first = others
        return joint == above or self.put(c')')

    cdef inline bint put(self, char mark) noexcept:
        self.spelling[self.length] = mark
        self.length += 1
        return True


def denials_by_shape(Node node not None, bint positive, variables):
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


def denial_of_clause(Node node not None, bint positive, variables):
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
