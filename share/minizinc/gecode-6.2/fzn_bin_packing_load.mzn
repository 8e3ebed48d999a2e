predicate gecode_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
                                  array[int] of int: weight, int: first);
predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
                               array[int] of int: weight) =
    gecode_bin_packing_load(load, bin, weight, min(index_set(load)));
