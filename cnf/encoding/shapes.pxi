# Finds the shape and the leaves of a small sentence, and caches the CNF template of each shape.
# `templates.py` defines shapes and their spelling.

cdef enum:
    LARGEST_SHAPE = 20  # nodes, which bounds the recursion

cdef dict known_templates = {}


@cython.final
cdef class ShapeFinder:
    cdef char spelling[3 * LARGEST_SHAPE]
    cdef bint signs[LARGEST_SHAPE]
    cdef int length
    cdef list names

    cdef bytes template_of(self, node, bint positive):
        """None unless the sentence is small, has symbols for leaves, and makes few clauses."""
        if (<Node>node)._size > LARGEST_SHAPE:
            return None
        self.length, self.names = 0, []
        if not self.spell(node, positive, 0):
            return None
        shape = self.spelling[:self.length]
        template = known_templates.get(shape, shape)
        if template is shape:
            if len(known_templates) > 10_000:
                known_templates.clear()
            template = known_templates[shape] = templates.flat_template(shape.decode())
        return template

    cdef int spell(self, node, bint positive, char above) except -1:
        cdef char operator
        cdef bint first, others
        while type(node) is Not:
            node, positive = (<Node>node).args[0], not positive
        kind, first, others = type(node), positive, positive
        if kind is Symbol:
            self.signs[len(self.names)] = positive
            self.names.append((<Node>node)._detail)
            return self.put(c'.')
        if kind is And or kind is Or:
            operator = c'A' if (kind is And) == positive else c'O'
        elif kind is Implies:
            operator, first = c'O' if positive else c'A', not positive
        elif kind is Xor or kind is Iff:
            operator, first, others = c'X', (kind is Xor) == positive, True
        else:
            return False
        if operator != above:
            self.put(operator)
        for arg in (<Node>node).args:
            if not self.spell(arg, first, operator):
                return False
            first = others
        return operator == above or self.put(c')')

    cdef inline bint put(self, char mark) noexcept:
        self.spelling[self.length] = mark
        self.length += 1
        return True
