"""Models of any size n that each strain one part of fzndom. A step that is quadratic in n, or that expands
a range, shows on one of them."""

STRAINS = []
HUGE = "1..9000000000"


def strain(function):
    STRAINS.append(function)
    return function


def listed(items):
    return "[" + ",".join(map(str, items)) + "]"


def names(n, letter="x"):
    return listed(f"{letter}{i}" for i in range(n))


def weights(n, seed=1):
    return listed((i * i * 7919 + i * seed * 31) % 97 + 1 for i in range(n))


def declare(domain, n, letter="x"):
    return (f"var {domain}: {letter}{i};" for i in range(n))


def total(n, goal="maximize", letter="x"):
    yield "var int: total;"
    yield f"constraint int_lin_eq({weights(n, 2)[:-1]},-1],{names(n, letter)[:-1]},total],0)"
    yield f":: defines_var(total);\nsolve {goal} total;"


@strain
def knapsack(n):
    yield from declare("0..1", n)
    yield f"constraint int_lin_le({weights(n)},{names(n)},{10 * n});"
    yield from total(n)


@strain
def one_sum(n):
    yield from declare("0..1", n)
    yield f"constraint int_lin_le({listed([1] * n)},{names(n)},{n // 2});\nsolve satisfy;"


@strain
def free_variables(n):
    yield from declare("1..200", n)
    yield "solve satisfy;"


@strain
def linear_chain(n):
    yield from declare("0..1", n)
    yield from declare(f"0..{n}", n + 1, "y")
    for i in range(n):
        yield f"constraint int_lin_eq([1,1,-1],[y{i},x{i},y{i + 1}],0) :: defines_var(y{i + 1});"
    yield f"solve maximize y{n};"


@strain
def unmarked_chain(n):
    yield from declare("0..1", n)
    yield from (f"var 0..{n}: y{i} :: var_is_introduced;" for i in range(n + 1))
    yield from (f"constraint int_lin_eq([1,1,-1],[y{i},x{i},y{i + 1}],0);" for i in range(n))
    yield f"solve maximize y{n};"


@strain
def offset_chain(n):
    yield from declare("int", n + 1)
    yield "constraint set_in(x0,1..9);"
    for i in range(n):
        yield f"constraint int_lin_eq([1,-1],[x{i},x{i + 1}],-1) :: defines_var(x{i + 1});"
    yield f"solve maximize x{n};"


@strain
def maximum_chain(n):
    yield from declare("0..9", n)
    yield from declare("0..9", n + 1, "y")
    yield from (f"constraint int_max(y{i},x{i},y{i + 1}) :: defines_var(y{i + 1});" for i in range(n))
    yield f"solve minimize y{n};"


@strain
def shared_chain(n):
    """Each link uses the one before twice, so as a tree it is exponential."""
    yield from declare("0..500", n)
    yield from declare("0..500", n + 1, "y")
    yield from declare("0..500", n, "z")
    for i in range(n):
        yield f"constraint int_max(y{i},x{i},z{i}) :: defines_var(z{i});"
        yield f"constraint int_div(z{i},y{i},y{i + 1}) :: defines_var(y{i + 1});"
    yield f"solve minimize y{n};"


@strain
def precedence_chain(n):
    yield from (f"var 0..{2 * n}: x{i} :: var_is_introduced;" for i in range(n + 1))
    yield from (f"constraint int_lt(x{i},x{i + 1});" for i in range(n))
    yield f"solve minimize x{n};"


@strain
def alias_chain(n):
    yield "var 1..9: y;\nvar 1..9: x0 = 3;"
    yield from (f"var 1..9: x{i + 1} = x{i};" for i in range(n))
    yield from (f"constraint int_lin_le([x{n}],[y],{i + 9});" for i in range(n))
    yield "solve maximize y;"


@strain
def wide_sum_under_many_roots(n):
    yield from declare("0..1", n)
    yield from declare(f"0..{n}", n, "y")
    yield from (f"constraint int_le(y{i},total);" for i in range(n))
    yield from total(n, "minimize")


@strain
def one_array_in_many_constraints(n):
    yield from declare("1..9", n)
    yield f"array [1..{n}] of var int: x = {names(n)};\narray [1..{n}] of int: w = {weights(n)};"
    yield from (f"constraint int_lin_le(w,x,{100 * n + i});" for i in range(n))
    yield "solve satisfy;"


@strain
def one_array_in_many_unknowns(n):
    yield from declare("1..9", n)
    yield f"array [1..{n}] of var int: x = {names(n)};"
    yield from (f"constraint p(x,{i});" for i in range(n))
    yield "solve satisfy;"


@strain
def one_array_of_the_wrong_kind(n):
    yield f"var 1..{n}: y;\narray [1..{n}] of var int: w = {weights(n)};"
    yield from declare("1..99", n)
    yield from (f"constraint array_int_element(y,w,x{i});" for i in range(n))
    yield "solve satisfy;"


@strain
def one_array_under_many_names(n):
    yield from declare("1..9", n)
    yield f"array [1..{n}] of var int: x = {names(n)};"
    yield from (f"array [1..{n}] of var int: a{i} = x;" for i in range(n))
    searches = listed(f"int_search(a{i},input_order,indomain_min,complete)" for i in range(n))
    yield f"solve :: seq_search({searches}) satisfy;"


@strain
def one_table_in_many_elements(n):
    yield f"array [1..{n}] of int: w = {weights(n)};"
    yield from declare(f"1..{n}", n)
    yield from declare("1..99", n, "y")
    yield from (f"constraint array_int_element(x{i},w,y{i}) :: defines_var(y{i});" for i in range(n))
    yield from total(n, letter="y")


@strain
def one_set_in_many_memberships(n):
    yield "set of int: s = {" + ",".join(str(2 * i) for i in range(n)) + "};"
    yield from declare(f"0..{2 * n}", n)
    yield from (f"constraint set_in(x{i},s);" for i in range(n))
    yield "solve satisfy;"


@strain
def many_holes(n):
    yield f"var 0..{2 * n}: x;\nvar 0..{2 * n}: y;"
    yield from (f"constraint int_ne(x,{2 * i});\nconstraint int_ne(y,{2 * i});" for i in range(n))
    yield "constraint int_ne(x,y);\nsolve maximize x;"


@strain
def many_arrays(n):
    yield from declare("1..3", 4 * n)
    for i in range(n):
        yield f"array [1..4] of var int: a{i} = {listed(f'x{4 * i + k}' for k in range(4))};"
        yield f"constraint int_lin_le([1,2,3,4],a{i},{15 + i % 7});"
    yield from total(4 * n)


@strain
def many_sets(n):
    yield from declare("set of 1..60", n)
    yield from (f"constraint set_subset(x{i},x{i + 1});" for i in range(n - 1))
    yield "solve satisfy;"


@strain
def many_predicates(n):
    yield from declare("1..3", n)
    yield from (f"constraint p{i}(x{i});" for i in range(n))
    yield "solve satisfy;"


@strain
def many_tables(n):
    yield from declare("1..250", n)
    yield from declare("0..500", n, "y")
    yield from (f"constraint int_mod(x{i},{i % 200 + 2},y{i}) :: defines_var(y{i});" for i in range(n))
    yield from total(n, letter="y")


@strain
def star(n):
    yield from declare("1..5", n + 1)
    yield from (f"constraint int_ne(x{n},x{i});" for i in range(n))
    yield "solve satisfy;"


@strain
def triangles(n):
    yield from declare("1..3", 3 * n)
    yield from (f"constraint int_ne(x{i},x{i - i % 3 + (i + 1) % 3});" for i in range(3 * n))
    yield "solve satisfy;"


@strain
def one_clause(n):
    yield from declare("bool", n)
    yield f"constraint bool_clause({names(n)},[]);\nconstraint array_bool_xor({names(n)});\nsolve satisfy;"


@strain
def one_permutation(n):
    yield from declare(f"1..{n}", n)
    yield f"array [1..{n}] of var int: x = {names(n)};\nconstraint all_different_int(x);"
    yield from total(n)


@strain
def one_channel(n):
    yield from declare(f"1..{n}", n)
    yield from declare(f"1..{n}", n, "y")
    yield f"constraint inverse_offsets({names(n)},1,{names(n, 'y')},1);"
    yield from total(n)


@strain
def one_circuit(n):
    yield from declare(f"1..{n}", n)
    yield f"constraint gecode_circuit(1,{names(n)});"
    yield from total(n)


@strain
def one_resource(n):
    yield from declare(f"0..{50 * n}", n + 1)
    yield f"constraint cumulatives({names(n)},{weights(n)},{weights(n, 3)},150);"
    yield from (f"constraint int_lin_le([1,-1],[x{i},x{n}],-{i % 9});" for i in range(n))
    yield f"solve :: int_search({names(n)},smallest,indomain_min,complete) minimize x{n};"


@strain
def one_cardinality(n):
    yield from declare(f"1..{n}", n)
    yield from declare("0..2", n, "y")
    yield f"constraint gecode_global_cardinality({names(n)},{listed(range(1, n + 1))},{names(n, 'y')});"
    yield "solve satisfy;"


@strain
def wide_cover(n):
    yield from declare("1..3", 2)
    counts = listed([1, 1] + [0] * (n - 2))
    yield f"constraint gecode_global_cardinality([x0,x1],{listed(range(1, n + 1))},{counts});"
    yield "solve satisfy;"


@strain
def one_row_number(n):
    yield f"array [1..{n}] of int: column = {weights(n)};\nvar 1..{n}: row :: var_is_introduced;"
    yield from declare("1..97", n // 4)
    yield from (f"constraint array_int_element(row,column,x{i});" for i in range(n // 4))
    yield "solve maximize x0;"


@strain
def shared_maxima(n):
    """Each maximum is over the two before it, so the paths down from the last are exponentially many."""
    n = min(n, 80)
    yield from declare("0..1000", 2)
    yield from (f"var int: x{i};\nvar int: y{i};\nvar int: z{i};" for i in range(2, n))
    for i in range(2, n):
        yield f"constraint int_plus(x{i - 1},1,y{i});\nconstraint int_plus(x{i - 2},3,z{i});"
        yield f"constraint int_max(y{i},z{i},x{i});"
    yield f"constraint int_le(x{n - 1},500);\nsolve maximize x0;"


@strain
def one_of_many_values(n):
    yield f"var 0..{2 * n}: x;"
    yield from declare("bool", n, "b")
    yield from (f"constraint int_eq_reif(x,{2 * i},b{i});" for i in range(n))
    yield f"constraint array_bool_or({names(n, 'b')},true);\nsolve maximize x;"


@strain
def member_of_many_constants(n):
    yield f"var 0..{2 * n}: x;"
    yield f"constraint member_int({listed(range(0, 2 * n, 2))},x);\nsolve maximize x;"


@strain
def shifted_terms_beside_many_constants(n):
    """Each term excludes the constants at an offset of its own."""
    n //= 2
    yield from declare(f"0..{4 * n}", n)
    yield from declare("int", n, "y")
    yield from (f"constraint int_plus(x{i},{i},y{i});" for i in range(n))
    yield f"constraint all_different_int({names(n, 'y')[:-1]},{listed(range(0, 2 * n, 2))[1:]});"
    yield "solve satisfy;"


@strain
def one_wide_sum_many_times_in_a_list(n):
    yield from declare("0..9", n)
    yield "var int: s;"
    yield f"constraint int_lin_eq({weights(n)[:-1]},-1],{names(n)[:-1]},s],0) :: defines_var(s);"
    yield f"constraint increasing_int({listed(f'x{i},s' for i in range(n))});"
    yield "solve satisfy;"


def huge_ranges():
    """Wherever a range can stand."""
    yield from declare(HUGE, 6)
    yield from declare(f"set of {HUGE}", 3, "s")
    yield from declare("bool", 2, "b")
    yield from declare("1..400000000", 3, "m")
    yield f"array [1..3] of var {HUGE}: x :: output_array([{HUGE}]) = {names(3)};"
    yield f"array [1..2] of set of int: c = [{HUGE},-{HUGE}];"
    calls = (f"set_in(x0,{HUGE})", "set_in_reif(x1,2..8000000000,b0)", "set_in(x2,s0)", "set_card(s0,x3)",
             f"set_subset(s1,{HUGE})", "set_union(s0,s1,s2)", "array_set_element(x4,c,s2)",
             "all_different_int(x)", f"all_different_int({names(3, 'm')})", "nvalue(x5,x)",
             f"among(x5,x,{HUGE})", "array_var_int_element(x4,x,x5)", "int_times(x0,m0,x3)",
             "table_int([x0,x1],[1,9000000000,9000000000,1])", f"gecode_regular(x,1,2,[1,1],1,{HUGE})",
             "cumulatives(x,[4000000000,2,3],[1,1,1],2)", "int_pow(m1,m2,x5)", f"p({HUGE},s0)")
    yield from (f"constraint {call};" for call in calls)
    yield "solve :: int_search(x,input_order,indomain_max,complete) maximize x3;"
