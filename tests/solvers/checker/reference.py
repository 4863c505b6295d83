"""DRAT in a few slow lines, and proofs to try. A step is ("a", clause) or ("d", clause)."""

from itertools import combinations

from tests.oracle import random_clauses


def propagate(clauses, true=()):
    """The literals that unit propagation makes true, or None on a conflict."""
    true, size = set(true), -1
    while size < len(true):
        size = len(true)
        for clause in clauses:
            left = [literal for literal in clause if -literal not in true]
            if not left:
                return None
            true.update(left if len(left) == 1 else ())
    return None if any(-literal in true for literal in true) else true


class Reference:
    """With `keeps_facts`, units survive deletions as in the checker. Without it, they do not."""

    def __init__(self, clauses, keeps_facts=True):
        self.clauses = [set(clause) for clause in clauses if not is_tautology(clause)]
        self.keeps_facts = keeps_facts
        self.facts = propagate(self.clauses)

    @property
    def is_refuted(self):
        return self.facts is None

    def take(self, kind, clause):
        """Whether the step holds. If not, nothing changes."""
        clauses, facts = self.clauses, self.facts
        if kind == "d":
            if set(clause) in clauses:
                clauses.remove(set(clause))
        elif not is_tautology(clause):
            if not is_rup(clauses, facts, clause):
                facts = set() if clause and -clause[0] in facts else facts
                if not clause or not is_rat(clauses, facts, clause):
                    return False
            clauses.append(set(clause))
        self.facts = propagate(clauses, facts if self.keeps_facts else ())
        return True

    def check(self, steps):
        """Whether the steps refute the clauses, and the number of the step that fails."""
        for number, step in enumerate(steps, 1):
            if not self.is_refuted and not self.take(*step):
                return False, number
        return self.is_refuted, None


def is_tautology(clause):
    return any(-literal in clause for literal in clause)


def is_rup(clauses, facts, clause):
    return propagate(clauses, facts | {-literal for literal in clause}) is None


def is_rat(clauses, facts, clause):
    partners = [other - {-clause[0]} for other in clauses if -clause[0] in other]
    return all(is_rup(clauses, facts, [*clause, *rest]) for rest in partners)


def as_text(steps):
    lines = (["d"] * (kind == "d") + [*map(str, clause), "0\n"] for kind, clause in steps)
    return "".join(map(" ".join, lines)).encode()


def as_binary(steps):
    proof = bytearray()
    for kind, clause in steps:
        proof += kind.encode()
        for literal in [*clause, 0]:
            code = 2 * abs(literal) + (literal < 0)
            while code > 127:
                proof.append(code & 127 | 128)
                code >>= 7
            proof.append(code)
    return bytes(proof)


def steps_of(lines):
    return [
        ("d" if words[0] == "d" else "a", [int(word) for word in words[:-1] if word != "d"])
        for words in map(str.split, lines)
    ]


def random_formula(random, num_vars):
    count = random.randint(2 * num_vars, 6 * num_vars)
    units = random_clauses(random, num_vars, random.randint(0, 1), [1])
    return units + [
        [random.choice([1, -1]) * variable for variable in random.sample(range(1, num_vars + 1), k)]
        for k in random.choices([2, 3, 4], [1, 6, 1], k=count)
    ]


def random_proof(random, clauses, num_vars, keeps_facts, tries=60):
    """Mostly steps that hold, so that a check gets far. A few are wrong, and all are untidy."""
    reference, steps = Reference(clauses, keeps_facts), []
    deleting = random.choice([0.02, 0.1, 0.4])
    for _ in range(tries):
        if reference.is_refuted:
            break
        [clause] = random_clauses(random, num_vars + 2, 1, (1, 1, 2, 2, 3, 5))
        kind = "d" if random.random() < deleting else "a"
        if reference.clauses and random.random() < (0.9 if kind == "d" else 0.1):
            forcing = [each for each in reference.clauses if each & reference.facts]
            clause = sorted(random.choice(random.choice([forcing, None]) or reference.clauses))
            random.shuffle(clause)
        if reference.take(kind, clause) or random.random() < 0.01:
            steps.append((kind, clause))
    return steps + [("a", [])] * random.randint(0, 1)


def mutated(random, steps, clauses, num_vars):
    steps = list(steps)
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(steps) + 1)
        kind, clause = steps[at] if at < len(steps) else ("a", [])
        literal = random.choice([1, -1]) * random.randint(1, num_vars + 1)
        steps[at : at + 1] = random.choice(
            [
                [],
                [(kind, clause[1:])],
                [(kind, clause[::-1])],
                [(kind, [-each for each in clause[:1]] + clause[1:])],
                [("a" if kind == "d" else "d", clause)],
                [("a", [literal]), (kind, clause)],
                [("d", random.choice(clauses)), ("a", [literal]), (kind, clause)],
            ]
        )
    return steps


def cooks_proof(holes):
    """Refutes `pigeonhole(holes)` by defining a problem with one hole less, again and again."""
    seats = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    steps, newest = [], seats[-1][-1]
    while len(seats) > 2:
        *pigeons, last = seats
        seats = []
        for row in pigeons:
            seats.append([])
            for seat, vacated in zip(row[:-1], last[:-1], strict=True):
                newest += 1
                seats[-1].append(newest)
                # The pigeon stays, or moves from the last hole to where the last pigeon sat.
                steps += [[newest, -seat], [newest, -row[-1], -vacated]]
                steps += [[-newest, seat, row[-1]], [-newest, seat, vacated]]
        for one, other in combinations(range(len(seats)), 2):
            for hole in range(len(seats) - 1):
                apart = [-seats[one][hole], -seats[other][hole]]
                steps += [[*apart, pigeons[one][hole]], apart]
        steps += seats
    return [("a", clause) for clause in [*steps, []]]
