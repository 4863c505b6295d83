"""Small random formulas with gates, and their models by brute force."""

from itertools import combinations, product

from cnf import Formula
from cnf.linear import LinearGate

SIZE = 9


def signed(random, variables, count):
    return [each * random.choice([1, 1, -1]) for each in random.sample(variables, count)]


def program(random):
    """A formula, some assumptions, and every model of the formula as a set of literals."""
    variables, clauses, gates, commanders = list(range(1, SIZE + 1)), [], [], {}
    scale = random.choice([1, 1, 1, 10**6, 2**55, 10**40, 10**400])
    for _ in range(random.randint(1, 3)):
        literals = tuple(signed(random, variables, random.randint(3, 8)))
        weights = tuple(
            random.choice([1, scale, scale, scale]) * random.choice([1, 2, 4, 8, 6, 12, 19])
            + (scale > 1 and random.randint(0, 1))
            for _ in literals
        )
        bound = max(1, sum(random.sample(weights, len(weights) // 2)) - random.choice([0, 0, 1]))
        kind = random.choice(["true", "false", "equation", "nested"])
        for more in range(1 + (kind == "equation")):
            variables.append(len(variables) + 1)
            gates.append(LinearGate(variables[-1], literals, weights, bound + more))
            if kind != "nested":
                clauses.append([variables[-1] * (-1 if more or kind == "false" else 1)])
    if random.random() < 0.4:
        members = signed(random, variables[:SIZE], 6)
        for group in members[:3], members[3:]:
            variables.append(len(variables) + 1)
            commanders[variables[-1]] = group
            clauses += [[-variables[-1], *group], *([-each, variables[-1]] for each in group)]
            clauses += [[-one, -other] for one, other in combinations(group, 2)]
        clauses.append([-each for each in commanders])
    clauses += [
        signed(random, variables, random.randint(2, 4)) for _ in range(random.randint(0, 7))
    ]
    if random.random() < 0.3:
        one, other = signed(random, variables, 2)
        clauses += [[one, other], [-one, -other]]
    models = []
    for row in product(*[(each, -each) for each in range(1, SIZE + 1)]):
        true = set(row)
        for output, literals, weights, bound in gates:
            total = sum(w for each, w in zip(literals, weights, strict=True) if each in true)
            true.add(output if total >= bound else -output)
        true |= {-each if true.isdisjoint(group) else each for each, group in commanders.items()}
        if all(not true.isdisjoint(clause) for clause in clauses):
            models.append(true)
    flat = [literal for clause in clauses for literal in (*clause, 0)]
    formula = Formula._from_flat(flat, len(variables), gates=gates)
    return formula, signed(random, variables, random.choice([0, 0, 1, 2, 3])), models


def literals_of(values):
    return {each if value else -each for each, value in enumerate(values.tolist(), 1)}
