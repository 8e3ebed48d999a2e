predicate gecode_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: size,
                                  int: first_bin);
predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin, array[int] of int: size) =
    gecode_bin_packing_load(load, bin, size, min(index_set(load)));
