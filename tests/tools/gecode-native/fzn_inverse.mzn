predicate inverse_offsets(array[int] of var int: x, int: y_from, array[int] of var int: y, int: x_from);
predicate fzn_inverse(array[int] of var int: x, array[int] of var int: y) =
    inverse_offsets(x, min(index_set(y)), y, min(index_set(x)));
