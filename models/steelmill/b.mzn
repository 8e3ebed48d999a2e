% A Boolean for each order and slab, so slabs are columns. The search goes order by order.
include "common.mzn";

array[ORDER, SLAB] of var bool: on;
array[SLAB] of var LOAD: load = [sum(o in ORDER)(size[o] * on[o, s]) | s in SLAB];
constraint forall(o in ORDER)(sum(on[o, ..]) = 1);
constraint forall(s in SLAB)(sum(c in COLOUR)(has(on, s, c)) <= 2);

constraint if reference then
    forall(o in ORDER, s in 2..slabs)(on[o, s] -> exists(q in 1..o - 1)(on[q, s - 1])) /\
    no_better_colour_swap(on, load)
endif;

var int: objective;
constraint objective = sum(s in SLAB)(waste_at[load[s]]);

% Chuffed fails on a bool_search in which the compiler has fixed some variables.
solve :: int_search([bool2int(b) | b in on], input_order, indomain_max) minimize objective;
