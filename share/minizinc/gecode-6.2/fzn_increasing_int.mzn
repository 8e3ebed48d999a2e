predicate gecode_increasing_int(array[int] of var int: x);
predicate fzn_increasing_int(array[int] of var int: x) =
    gecode_increasing_int(x);
