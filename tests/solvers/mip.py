"""Posts a linear model to SCIP or HiGHS, as MiniZinc does, and refuses any other constraint."""

import collections
import math
import time

from flatzinc import Refused, Variable, printed

Row = collections.namedtuple("Row", "terms least most")


def rows_of(flat):
    for name, arguments in flat.constraints:
        if name in ("int_eq", "int_le", "bool_eq"):
            arguments = [1, -1], arguments, 0
        elif name not in ("int_lin_eq", "int_lin_le"):
            raise Refused(name)
        terms, bound = collections.Counter(), arguments[2]
        for coefficient, item in zip(arguments[0], arguments[1], strict=True):
            if isinstance(item, Variable):
                terms[item] += coefficient
            else:
                bound -= coefficient * item
        yield Row(terms, bound if name.endswith("eq") else -math.inf, bound)


def bounds_of(variable):
    if variable.domain is None:
        return -math.inf, math.inf
    if not isinstance(variable.domain, range):
        raise Refused("a domain with holes")
    return variable.domain.start, variable.domain.stop - 1


def scip(flat, limit):
    """Returns a function that searches, and gives whether it finished and the values of its best solution."""
    import pyscipopt
    model = pyscipopt.Model()
    model.hideOutput()
    model.setParam("timing/clocktype", 1)
    model.setParam("limits/time", limit)
    own = {}
    for variable in flat.variables:
        least, most = bounds_of(variable)
        own[variable] = model.addVar(vtype="B" if (least, most) == (0, 1) else "I", lb=least, ub=most)
    for row in rows_of(flat):
        total = pyscipopt.quicksum(coefficient * own[variable] for variable, coefficient in row.terms.items())
        model.addCons(total == row.most if row.least == row.most else total <= row.most)
    if isinstance(flat.objective, Variable):
        model.setObjective(own[flat.objective], flat.goal)

    def search():
        model.optimize()
        values = {item: model.getVal(term) for item, term in own.items()} if model.getNSols() else None
        return model.getStatus() in ("optimal", "infeasible"), values
    return search


def highs(flat, limit):
    """The same for HiGHS."""
    import highspy
    model = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0}.items():
        model.setOptionValue(option, value)
    columns = {variable: i for i, variable in enumerate(flat.variables)}
    for variable, column in columns.items():
        cost = (variable is flat.objective) * (-1 if flat.goal == "maximize" else 1)
        model.addCol(cost, *bounds_of(variable), 0, [], [])
        model.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    for terms, least, most in rows_of(flat):
        model.addRow(least, most, len(terms), [columns[variable] for variable in terms], list(terms.values()))

    def search():
        # Presolve does not call back, and has only a limit on the wall clock.
        model.setOptionValue("time_limit", 5 * limit)
        deadline = time.process_time() + limit
        model.cbMipInterrupt.subscribe(lambda event: event.interrupt(time.process_time() > deadline))
        model.run()
        solution = model.getSolution()
        is_complete = model.getModelStatus().name in ("kOptimal", "kInfeasible")
        is_feasible = model.getInfo().primal_solution_status == int(highspy.kSolutionStatusFeasible)
        return is_complete, dict(zip(flat.variables, solution.col_value)) if is_feasible else None
    return search


def solve(engine, flat, limit=1e6):
    """What MiniZinc would print for the FlatZinc file, and the search's CPU seconds."""
    search = engine(flat, float(limit))
    start = time.process_time()
    is_complete, values = search()
    seconds = time.process_time() - start
    found = []
    if values is not None:
        found.append({name: round(values.get(item, item)) for name, item in flat.outputs.items()})
    return printed(found, is_complete), seconds
