% A Boolean for each order and slab, so slabs are columns. The search goes order by order.
include "common.mzn";

array[ORDER, SLAB] of var bool: on;
array[SLAB] of var LOAD: load = [sum(o in ORDER)(size[o] * on[o, s]) | s in SLAB];
constraint forall(o in ORDER)(sum(on[o, ..]) = 1);
constraint forall(s in SLAB)(sum(c in COLOUR)(has(on, s, c)) <= 2);

constraint if expert then
    forall(o in ORDER, s in 2..slabs)(on[o, s] -> exists(q in 1..o - 1)(on[q, s - 1])) /\
    no_better_colour_swap(on, load)
endif;

var int: objective;
constraint objective = sum(s in SLAB)(waste_at[load[s]]);

solve :: bool_search(array1d(on), input_order, indomain_max) minimize objective;
