% Booleans for what is left behind, whose value is minimised. The capacity is only a variable's domain.
include "common.mzn";

array[ITEM] of var bool: left;
var 0..capacity: load = sum(i in ITEM)(weight[i] * (not left[i]));

constraint forall(i, j in ITEM where reference /\ better(i, j))(left[i] -> left[j]);

var int: objective;
constraint objective = sum(i in ITEM)(value[i] * left[i]);

solve :: bool_search([left[i] | i in best_first], input_order, indomain_min) minimize objective;
