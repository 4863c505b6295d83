"""The fast path of a query: `ask`, `entails`, `find_model`, the incremental solver.

It gives the verdicts of `kb/entailment.py` without starting again from the text. The knowledge base
is encoded once, CDCL takes the place of DPLL, and the negated query is usually just assumptions.
A cached model answers in less time than three Python calls take, so these steps are compiled.
Rare cases are left to the session and the engine.
"""

from cpython.contextvars cimport get_value
from cpython.object cimport PyObject, PyTypeObject

from cnf.encoding.kernel cimport negation_assumptions
from cnf.support.node cimport Node
from kb.fields cimport AnswerFields, EngineFields, IncrementalFields, SessionFields
from solvers.cdcl.solver cimport Solver

from threading import TIMEOUT_MAX

from cnf.errors import UndecidedError
from cnf.parsing.parser import read_query
from cnf.sentence import FALSE
from kb.engine.one_shot import falsify_one_shot, hand_over
from kb.results import answer as answers
from solvers import budget as budgets, method as methods
from solvers.budget import Budget, OutOfBudgetError, measure_conflicts

# Read on every query, and quicker as C variables than as the module's globals.
cdef object Answer = answers.Answer, NO_SYMBOLS = answers.NO_SYMBOLS
cdef object UNLIMITED = budgets.UNLIMITED, Meter = budgets.Meter
cdef object DEFAULT_METHOD = methods.DEFAULT_METHOD, DEFAULT_SOLVER = "cdcl", DEFAULT_SEED = 0


def ask(session, query, solver, seed, dict options, timeout):
    if solver is DEFAULT_SOLVER and seed is DEFAULT_SEED and not options:
        return ask_by(session, query, DEFAULT_METHOD, timeout)
    return ask_by(session, query, methods.choose_method(solver, seed, options), timeout)


cpdef ask_by(SessionFields session, query, method, timeout):
    if type(query) is str:
        query = read_query(query)
    elif not isinstance(query, Node):
        query = session.read(query)
    budget = UNLIMITED if timeout is None else Budget(timeout)
    try:
        lock = locked(session, budget)
        try:
            return entails(engine_of(session, budget), budget, query, method, session.warn)
        finally:
            lock.release()
    except OutOfBudgetError as error:
        return answers.undecided(query, error)


def consult(SessionFields session not None, question, budget, arguments):
    lock = locked(session, budget)
    try:
        return question(engine_of(session, budget), budget, *arguments)
    finally:
        lock.release()


cdef locked(SessionFields session, budget):
    """Compiled code sees Ctrl-C only where it calls Python, so the lock is always released."""
    lock = session.mutex
    if budget is UNLIMITED or not budget.is_limited:
        lock.acquire()
    elif not lock.acquire(True, min(budget.remaining, TIMEOUT_MAX)):
        raise budget.expired()
    return lock


cdef EngineFields engine_of(SessionFields session, budget):
    cdef EngineFields engine = session.engine
    if engine is None or engine.prepared_for is not get_value(session.assumed):
        return session.prepared(budget)
    return engine


cpdef entails(EngineFields engine, budget, query, method, warn=None):
    """By refutation: the query follows when no model makes it false."""
    cdef AnswerFields answer = (<PyTypeObject *>Answer).tp_new(Answer, <PyObject *>(), NULL)
    check = None if budget is UNLIMITED else budget.checker
    assumption_sets = negation_assumptions(query, engine.circuit.variables, check)
    extra, answer.asked = NO_SYMBOLS, query
    try:
        if engine.is_consistent is False and method.solver.complete:
            model = None
        elif assumption_sets is not None and is_incremental(method):
            model = find_model(engine, budget, assumption_sets, method)
        else:
            model, extra = falsify_by_clauses(engine, budget, answer.query, method)
        answer.entailed = model is None
        if model is None:
            answer.inconsistent = not is_consistent(engine, budget, method)
        else:
            engine.is_consistent = True
            answer.variables = engine.variables if engine.table is None else engine.table
            answer.found, answer.extra, answer.inconsistent = model, extra, False
    except UndecidedError as error:
        answer.reason = str(error)
    if assumption_sets is None and warn is not None:
        warn(answer.query, engine.variables, budget)
    return answer


cpdef is_consistent(EngineFields engine, budget, method):
    if engine.is_consistent is None:
        if is_incremental(method):
            model = find_model(engine, budget, [[]], method)
        else:
            model, _ = falsify_one_shot(engine, budget, FALSE, method)
        engine.is_consistent = model is not None
    return engine.is_consistent


cpdef find_model(EngineFields engine, budget, list assumption_sets, method):
    """A model in which all the literals of some set hold, or None."""
    cdef IncrementalFields incremental = engine.incremental
    if not is_ready(incremental, method):
        incremental = engine.caught_up_solver(budget, method)
    cdef Solver solver = incremental.solver
    if Meter.thread is not None:
        measure_conflicts(solver)
    for assumptions in assumption_sets:
        found = solver.solve(assumptions, budget, incremental.most_conflicts)
        if found is None:
            found = hand_over(engine, budget, assumptions, incremental)
        if found:
            return solver.model()
        if assumptions is not assumption_sets[len(assumption_sets) - 1] and budget.is_limited:
            budget.check()
    return None


cdef tuple falsify_by_clauses(engine, budget, query, method):
    """A model in which the query is false, if there is one, and the query-only symbols."""
    if not is_incremental(method):
        return falsify_one_shot(engine, budget, query, method)
    assumption_sets, extra = engine.add_negation(query, budget, method)
    return find_model(engine, budget, assumption_sets, method), extra


cdef inline bint is_ready(IncrementalFields incremental, method) noexcept:
    if incremental is None or incremental.method is not method or incremental.is_behind:
        return False
    return not (<Solver>incremental.solver).is_broken


cdef inline bint is_incremental(method) except -1:
    return method is DEFAULT_METHOD or method.solver is DEFAULT_METHOD.solver
