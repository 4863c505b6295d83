"""The stored CNF templates are sympy's."""

from random import Random

import pytest

from cnf.encoding import templates
from cnf.encoding.tabulate import table_line, tabled_shapes


@pytest.mark.slow
def test_the_table_is_sympys():
    tabled = tabled_shapes()
    lines = templates._table().splitlines(keepends=True)[1:]
    assert [line.split()[0] for line in lines] == list(map(templates.spell_shape, tabled))
    assert lines == list(map(table_line, tabled))


def random_shape(random, depth, above=""):
    if not depth or (above and random.random() < 0.6):
        return templates.LEAF
    top = random.choice([each for each in "AOOAX" if each != above])
    return top, *(random_shape(random, depth - 1, top) for _ in range(random.randint(2, 4)))


def test_a_template_is_what_sympy_makes_of_the_whole_shape():
    random, compared = Random(0), 0
    while compared < 200:
        shape = random_shape(random, 3)
        template = templates.flat_template(templates.spell_shape(shape))
        if template is not None:
            expected = [literal for clause in templates.by_sympy(shape) for literal in (*clause, 0)]
            assert memoryview(template).cast("b").tolist() == expected, shape
            compared += 1
