predicate gecode_decreasing_int(array[int] of var int: x);
predicate fzn_decreasing_int(array[int] of var int: x) =
    gecode_decreasing_int(x);
