"""Random feature models, their text in both formats, and their meaning by the definition."""

from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from cnf import And, Iff, Implies, Not, Or, Symbol
from tests.oracle import assignments, holds

NAMES = ["Car", "v", "true", "-O2", "two words", "Integer", "Größe", "a<b", "xor", "x//y", "not_"]
KINDS = ["mandatory", "optional", "optional", "or", "alternative"]
SPANS = {"[2]": (2, 2), "[0..1]": (0, 1), "[2..3]": (2, 3), "[1..*]": (1, 99), "[0]": (0, 0)}


class Model(NamedTuple):
    names: list
    groups: list  # parent, kind, members
    constraints: list


def random_model(random, for_xml=False, size=7):
    names, groups, placed = random.sample(NAMES, size), [], 1
    while placed < size:
        members = names[placed : placed + random.randint(1, 3)]
        parent = random.choice(names[:placed])
        taken = [kind for owner, kind, _ in groups if owner == parent]
        kinds = [*KINDS, *SPANS] if not for_xml else KINDS if not taken else KINDS[:3]
        if not (for_xml and {"or", "alternative"} & set(taken)):
            groups.append((parent, random.choice(kinds), members))
            placed += len(members)
    return Model(names, groups, [_formula(random, names, 2) for _ in range(random.randint(0, 2))])


def _formula(random, names, depth):
    if not depth or random.random() < 0.2:
        return Symbol(random.choice(names))
    kind = random.choice([Not, And, Or, Implies, Implies, Iff])
    return kind(*(_formula(random, names, depth - 1) for _ in range(1 if kind is Not else 2)))


def products(model):
    def allows(row, parent, kind, members):
        spans = {
            "mandatory": (len(members), 99),
            "optional": (0, 99),
            "or": (1, 99),
            "alternative": (1, 1),
        }
        fewest, most = (spans | SPANS)[kind] if row[parent] else (0, 0)
        return fewest <= sum(row[name] for name in members) <= most

    return [
        row
        for row in assignments(model.names)
        if row[model.names[0]]
        and all(allows(row, *group) for group in model.groups)
        and all(holds(each, row) for each in model.constraints)
    ]


def as_uvl(model):
    def name(text):
        return text if text.isidentifier() else f'"{text}"'

    def tree(feature, depth):
        yield "\t" * depth + name(feature)
        for parent, kind, members in model.groups:
            if parent == feature:
                yield "\t" * (depth + 1) + kind
                for member in members:
                    yield from tree(member, depth + 2)

    def formula(node, bare=False):
        if isinstance(node, Symbol):
            return name(node.name)
        if isinstance(node, Not):
            return f"!{formula(node.args[0])}"
        left, right = node.args
        sign = {And: "&", Or: "|", Implies: "=>", Iff: "<=>"}[type(node)]
        text = f"{formula(left, type(left) is type(node))} {sign} {formula(right)}"
        return text if bare else f"({text})"

    rules = [f"\t{formula(each, True)}" for each in model.constraints]
    return "\n".join(["features", *tree(model.names[0], 1), "constraints", *rules])


def as_xml(model):
    def tree(feature, flag):
        groups = [(kind, members) for parent, kind, members in model.groups if parent == feature]
        tag = {"or": "or", "alternative": "alt"}.get(groups[0][0], "and") if groups else "feature"
        inner = (tree(each, kind != "optional") for kind, members in groups for each in members)
        return (
            f'<{tag} mandatory="{str(flag).lower()}" '
            f"name={quoteattr(feature)}>\n{''.join(inner)}</{tag}>\n"
        )

    def formula(node):
        tag = {Symbol: "var", Not: "not", And: "conj", Or: "disj", Implies: "imp", Iff: "eq"}[
            type(node)
        ]
        inner = escape(node.name) if tag == "var" else "".join(map(formula, node.args))
        return f"<{tag}>{inner}</{tag}>"

    rules = "".join(
        f"<rule><description>A</description>{formula(each)}</rule>" for each in model.constraints
    )
    return (
        f"<featureModel><struct>{tree(model.names[0], True)}</struct>"
        f"<constraints>{rules}</constraints></featureModel>"
    )
