"""MiniZinc libraries that write each solver's own names, since no solver's package has its library."""

import json
import re

INTEGERS, CONSTANTS = "array[int] of var int", "array[int] of int"
# The parameters of MiniZinc's fzn_ predicates.
GLOBALS = {
    "all_different_int": "x", "circuit": "x", "inverse": "x y", "table_int": "x matrix",
    "cumulative": "x d r b", "diffn": "x y d r", "bin_packing_load": "y x w", "value_precede_int": "s t x",
    "count_eq": "x v b", "value_precede_chain_int": "w x", "global_cardinality": "x w y",
}
TYPES = {**dict.fromkeys("xydr", INTEGERS), **dict.fromkeys("bv", "var int"), "s": "int", "t": "int",
         "w": CONSTANTS, "matrix": "array[int, int] of int"}
# Arguments that are computed from those parameters.
DERIVED = {"cells": (CONSTANTS, "array1d(matrix)"), "first_x": ("int", "min(index_set(x))"),
           "first_y": ("int", "min(index_set(y))"), "fixed_d": (CONSTANTS, "fix(d)"),
           "fixed_r": (CONSTANTS, "fix(r)"), "fixed_b": ("int", "fix(b)"), "open": ("bool", "false"),
           "chain": (CONSTANTS, "[s, t]")}

NATIVES = {
    "cp-sat": {
        "all_different_int": None, "cumulative": None, "diffn": None, "circuit": "ortools_circuit x first_x",
        "inverse": "ortools_inverse x y first_x first_y", "table_int": "ortools_table_int x cells"},
    "pumpkin": {
        "all_different_int": "pumpkin_all_different x", "table_int": "pumpkin_table_int x cells",
        "cumulative": "pumpkin_cumulative x fixed_d fixed_r fixed_b"},
    "huub": {
        "all_different_int": "huub_all_different_int x", "table_int": "huub_table_int x cells",
        "cumulative": "huub_cumulative x d r b", "value_precede_int": "huub_value_precede_chain_int chain x"},
    "choco": {
        "all_different_int": None, "cumulative": None, "bin_packing_load": None, "count_eq": None,
        "value_precede_int": None, "inverse": "fzn_inverse x first_y y first_x",
        "table_int": "choco_fzn_table x cells",
        "global_cardinality": "choco_fzn_global_cardinality x w y open"},
    "jacop": {
        "all_different_int": "jacop_alldiff x", "cumulative": "jacop_cumulative x d r b",
        "inverse": "jacop_assignment x y first_x first_y", "table_int": "jacop_table_int x cells",
        "bin_packing_load": "jacop_bin_packing x y w first_y", "count_eq": "jacop_count_var x v b",
        "global_cardinality": "jacop_count_values x w y"},
}

BOOLEAN_ORDER = """
predicate bool_le(var bool: a, var bool: b) = bool_clause([b], [a]);
predicate bool_lt(var bool: a, var bool: b) = bool_clause([b], []) /\\ bool_clause([], [a]);
predicate bool_le_reif(var bool: a, var bool: b, var bool: r) = bool_clause_reif([b], [a], r);
predicate bool_lt_reif(var bool: a, var bool: b, var bool: r) = bool_clause_reif([a], [b], not r);
"""
REDEFINITIONS = {
    "pumpkin": BOOLEAN_ORDER + """
predicate pumpkin_bool_xor_reif(var bool: a, var bool: b, var bool: r);
predicate bool_xor(var bool: a, var bool: b, var bool: r) = pumpkin_bool_xor_reif(a, b, r);
""",
    "huub": BOOLEAN_ORDER + """
predicate huub_bool_clause_reif(array[int] of var bool: a, array[int] of var bool: b, var bool: r);
predicate array_bool_or(array[int] of var bool: a, var bool: r) = huub_bool_clause_reif(a, [], r);
predicate int_lt(var int: a, var int: b) = int_lin_le([1, -1], [a, b], -1);
predicate int_lt_reif(var int: a, var int: b, var bool: r) = int_lin_le_reif([1, -1], [a, b], -1, r);
""",
}


def definition(name, call):
    """`call` is a native name and its arguments, or None where the solver takes MiniZinc's own."""
    head = f"predicate fzn_{name}({', '.join(f'{TYPES[p]}: {p}' for p in GLOBALS[name].split())})"
    if not call:
        return head + ";\n"
    native, *words = call.split()
    types, values = zip(*(DERIVED.get(word) or (TYPES[word], word) for word in words))
    parameters = ", ".join(f"{kind}: p{i}" for i, kind in enumerate(types))
    return f"predicate {native}({parameters});\n{head} = {native}({', '.join(values)});\n"


def compiler(solver, folder):
    """The command that flattens for a solver. Its files go into `folder`."""
    if solver not in NATIVES:
        return ["minizinc", "-c", "--solver", "org.minizinc.mzn-fzn", "-Glinear"]
    library = folder / re.sub(r"\W", "_", solver)
    library.mkdir(exist_ok=True)
    for name, call in NATIVES[solver].items():
        (library / f"fzn_{name}.mzn").write_text(definition(name, call))
    (library / "redefinitions.mzn").write_text(REDEFINITIONS.get(solver, ""))
    config = folder / f"{solver}.msc"
    config.write_text(json.dumps({"id": f"org.fzndom.{solver}", "name": solver, "version": "1",
                                  "mznlib": library.name, "executable": "false"}))
    return ["minizinc", "-c", "--solver", str(config)]
