% The slab of each order. The search goes slab by slab: the least waste first, then each order in turn.
include "bin_packing_load.mzn";
include "value_precede.mzn";
include "common.mzn";

array[ORDER] of var SLAB: x;
array[SLAB] of var LOAD: load;
array[ORDER, SLAB] of var bool: on = array2d(ORDER, SLAB, [x[o] = s | o in ORDER, s in SLAB]);
constraint bin_packing_load(load, x, size);
constraint forall(s in SLAB)(sum(c in COLOUR)(has(on, s, c)) <= 2);

constraint if reference then
    forall(s in 1..slabs - 1)(value_precede(s, s + 1, x)) /\ no_better_colour_swap(on, load)
endif;

var int: objective;
constraint objective = sum(s in SLAB)(waste_at[load[s]]);

solve :: seq_search([
    seq_search([
        int_search([waste_at[load[s]]], input_order, indomain_min),
        bool_search(on[.., s], input_order, indomain_max)
    ]) | s in SLAB
]) minimize objective;
