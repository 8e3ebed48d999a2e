include "fzn_bin_packing_load.mzn";
predicate fzn_bin_packing_capa(array[int] of int: capacity, array[int] of var int: bin,
                               array[int] of int: weight) =
    let { array[index_set(capacity)] of var 0..max(capacity): load; } in
    forall(b in index_set(load))(load[b] <= capacity[b]) /\ fzn_bin_packing_load(load, bin, weight);
