from cnf.grounding import IndexAudit, Let, Scope, read_schema

LETS = """\
let N = 4
let Person = {ann, bob, cy}
let Day = 1..7
let price = {motor: 900, rack: 39.90}
let next = {a: {b, c}, b: {c}, c: {}}
"""


def scope_of(text=LETS):
    scope = Scope()
    for line in text.splitlines():
        let = read_schema(line)
        assert isinstance(let, Let)
        scope = scope.define(let.name, let.evaluate(scope))
    return scope


def ground(text, other_names=()):
    """The instances of the schemas, which stand one on a line, and the warnings."""
    scope, audit, warnings, instances = scope_of(), IndexAudit(), [], []
    for line in text.splitlines():
        instances += read_schema(line).instances(scope, lambda *said: warnings.append(said), audit)
    audit.warnings(other_names)
    return instances, warnings
