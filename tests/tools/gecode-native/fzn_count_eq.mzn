predicate gecode_count(array[int] of var int: x, var int: value, var int: times);
predicate fzn_count_eq(array[int] of var int: x, var int: value, var int: times) = gecode_count(x, value, times);
