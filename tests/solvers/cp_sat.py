"""CP-SAT's Python package has no FlatZinc front end. This posts a model to its engine."""

import operator
import re
import threading
import time

from flatzinc import Refused, Variable, printed
from ortools.sat.python import cp_model

NO_BOUND = 2 ** 31
RELATIONS = {"eq": operator.eq, "ne": operator.ne, "le": operator.le, "lt": operator.lt, "ge": operator.ge,
             "gt": operator.gt}
OPPOSITES = {"eq": "ne", "ne": "eq", "le": "gt", "lt": "ge", "ge": "lt", "gt": "le"}
COMPARISON = re.compile(r"(?:int|bool)_(lin_)?(eq|ne|le|lt|ge|gt)(_reif|_imp)?")


def domain_of(values):
    if isinstance(values, range):
        return cp_model.Domain(values.start, values.stop - 1)
    if values is None:
        return cp_model.Domain(-NO_BOUND, NO_BOUND)
    return cp_model.Domain.from_values(sorted(values))


class Translation:
    """Each method with a predicate's name posts it."""

    def __init__(self, flat):
        self.model = cp_model.CpModel()
        self.own = {}
        for variable in flat.variables:
            if variable.domain is not None and not variable.domain:
                raise Refused("an empty domain")
            self.own[variable] = self.model.new_int_var_from_domain(domain_of(variable.domain), variable.name)
        for name, arguments in flat.constraints:
            self.post(name, [self.term(argument) for argument in arguments])
        if flat.objective is not None:
            getattr(self.model, flat.goal)(self.term(flat.objective))

    def term(self, value):
        if isinstance(value, list):
            return [self.term(item) for item in value]
        return self.own[value] if isinstance(value, Variable) else value

    def variable(self, value):
        return self.model.new_constant(int(value)) if isinstance(value, int) else value

    def negated(self, value):
        return not value if isinstance(value, int) else ~value

    def post(self, name, arguments):
        if match := COMPARISON.fullmatch(name):
            self.comparison(arguments, *match.groups())
        elif hasattr(self, name):
            getattr(self, name)(*arguments)
        else:
            raise Refused(name)

    def comparison(self, arguments, is_linear, relation, form):
        control = arguments.pop() if form else None
        left = cp_model.LinearExpr.weighted_sum(arguments[1], arguments[0]) if is_linear else arguments[0]
        posted = self.model.add(RELATIONS[relation](left, arguments[-1]))
        if form:
            posted.only_enforce_if(control)
        if form == "_reif":
            opposite = RELATIONS[OPPOSITES[relation]](left, arguments[-1])
            self.model.add(opposite).only_enforce_if(self.negated(control))

    def bool2int(self, a, b):
        self.model.add(a == b)

    def bool_not(self, a, b):
        self.model.add(a + b == 1)

    def bool_xor(self, a, b, result=True):
        self.comparison([a, b, result], None, "ne", "_reif")

    def bool_clause(self, positive, negative):
        self.model.add_bool_or(positive + [self.negated(item) for item in negative])

    def array_bool_and(self, items, result):
        self.model.add_bool_and(items).only_enforce_if(result)
        self.bool_clause([result], items)

    def array_bool_or(self, items, result):
        self.array_bool_and([self.negated(item) for item in items], self.negated(result))

    def set_in(self, x, values):
        self.model.add_linear_expression_in_domain(self.variable(x), domain_of(values))

    def set_in_reif(self, x, values, result):
        inside = domain_of(values)
        for domain, control in (inside, result), (inside.complement(), self.negated(result)):
            self.model.add_linear_expression_in_domain(self.variable(x), domain).only_enforce_if(control)

    def int_plus(self, a, b, result):
        self.model.add(a + b == result)

    def int_times(self, a, b, result):
        self.model.add_multiplication_equality(result, [a, b])

    def int_div(self, a, b, result):
        self.model.add_division_equality(result, a, b)

    def int_mod(self, a, b, result):
        self.model.add_modulo_equality(result, a, b)

    def int_abs(self, a, result):
        self.model.add_max_equality(result, [a, -a])

    def int_min(self, a, b, result):
        self.array_int_minimum(result, [a, b])

    def int_max(self, a, b, result):
        self.array_int_maximum(result, [a, b])

    def array_int_minimum(self, result, items):
        self.model.add_min_equality(result, items)

    def array_int_maximum(self, result, items):
        self.model.add_max_equality(result, items)

    def array_int_element(self, index, items, result):
        self.model.add_element(self.variable(index) - 1, items, result)

    array_var_int_element = array_bool_element = array_var_bool_element = array_int_element

    def fzn_all_different_int(self, items):
        self.model.add_all_different(items)

    def ortools_table_int(self, items, cells):
        rows = [cells[start:start + len(items)] for start in range(0, len(cells), len(items))]
        self.model.add_allowed_assignments(items, rows)

    def ortools_regular(self, items, _, symbols, successors, start, accepting):
        arcs = [(i // symbols + 1, i % symbols + 1, state) for i, state in enumerate(successors) if state]
        self.model.add_automaton(items, start, list(accepting) or [0], arcs)

    def ortools_inverse(self, f, g, first_of_f, first_of_g):
        def from_0(items, first):
            shifted = [self.model.new_int_var(0, len(items) - 1, "") for _ in items]
            for item, own in zip(items, shifted):
                self.model.add(own == item - first)
            return shifted
        self.model.add_inverse(from_0(f, first_of_g), from_0(g, first_of_f))

    def ortools_subcircuit(self, successors, first, may_skip=True):
        nodes = range(len(successors))
        if len(nodes) < 2:
            raise Refused("a circuit needs two nodes")
        arcs = [(i, j, self.model.new_bool_var("")) for i in nodes for j in nodes if may_skip or i != j]
        for i, j, is_taken in arcs:
            self.comparison([successors[i], first + j, is_taken], None, "eq", "_reif")
        self.model.add_circuit(arcs)

    def ortools_circuit(self, successors, first):
        self.ortools_subcircuit(successors, first, may_skip=False)

    def intervals(self, starts, sizes):
        def interval(start, size):
            if isinstance(size, int):
                return self.model.new_fixed_size_interval_var(start, size, "")
            end = self.model.new_int_var(-NO_BOUND, NO_BOUND, "")
            return self.model.new_interval_var(start, size, end, "")
        return list(map(interval, starts, sizes))

    def fzn_cumulative(self, starts, durations, demands, capacity):
        self.model.add_cumulative(self.intervals(starts, durations), demands, capacity)

    def fzn_disjunctive_strict(self, starts, durations):
        self.model.add_no_overlap(self.intervals(starts, durations))

    def fzn_diffn(self, x, y, widths, heights):
        self.model.add_no_overlap_2d(self.intervals(x, widths), self.intervals(y, heights))


class WithChuffedsNames(Translation):
    """For measuring on files that were flattened for Chuffed."""

    chuffed_array_int_minimum = Translation.array_int_minimum
    chuffed_array_int_maximum = Translation.array_int_maximum
    chuffed_cumulative = chuffed_cumulative_vars = Translation.fzn_cumulative
    chuffed_disjunctive_strict = Translation.fzn_disjunctive_strict
    chuffed_regular = Translation.ortools_regular
    chuffed_table_int = Translation.ortools_table_int

    def post(self, name, arguments):
        if name.startswith("bool_sum_"):
            self.model.add(RELATIONS[name[-2:]](sum(arguments[0]), arguments[1]))
        else:
            super().post(name, arguments)

    def bool_clause_reif(self, positive, negative, result):
        self.array_bool_or(positive + [self.negated(item) for item in negative], result)


class Collector(cp_model.CpSolverSolutionCallback):
    def __init__(self, outputs):
        super().__init__()
        self.outputs, self.solutions = outputs, []

    def on_solution_callback(self):
        self.solutions.append({name: self.value(term) for name, term in self.outputs.items()})


def stop_at(solver, deadline, has_ended):
    """CP-SAT's own limits are on the wall clock and on counted work."""
    while not has_ended.wait(0.05):
        if time.process_time() > deadline:
            solver.stop_search()


def solve(flat, every=False, limit=1e6, translate=Translation):
    """What fzn-cp-sat would print with one worker and free search, and the search's CPU seconds."""
    translation = translate(flat)
    if flaw := translation.model.validate():
        raise Refused(flaw)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.enumerate_all_solutions = every
    collector = Collector({name: translation.term(value) for name, value in flat.outputs.items()})
    start, has_ended = time.process_time(), threading.Event()
    threading.Thread(target=stop_at, args=(solver, start + limit, has_ended), daemon=True).start()
    status = solver.solve(translation.model, collector)
    has_ended.set()
    is_complete = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    return printed(collector.solutions, is_complete), time.process_time() - start
