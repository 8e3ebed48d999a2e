predicate gecode_precede(array[int] of var int: x, int: first, int: later);
predicate fzn_value_precede_int(int: first, int: later, array[int] of var int: x) = gecode_precede(x, first, later);
