predicate gecode_all_equal_int(array[int] of var int: x);
predicate fzn_all_equal_int(array[int] of var int: x) =
    gecode_all_equal_int(x);
