predicate gecode_nvalue(var int: n, array[int] of var int: x);
predicate fzn_nvalue(var int: n, array[int] of var int: x) =
    gecode_nvalue(n, x);
