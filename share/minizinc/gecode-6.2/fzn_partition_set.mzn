predicate array_set_partition(array[int] of var set of int: parts, set of int: universe);
predicate fzn_partition_set(array[int] of var set of int: parts, set of int: universe) =
    array_set_partition(parts, universe);
