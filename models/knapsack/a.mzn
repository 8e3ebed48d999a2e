% A 0/1 variable for each item (Example 4). The search takes the most value for its weight first.
include "common.mzn";

array[ITEM] of var 0..1: x;
constraint sum(i in ITEM)(weight[i] * x[i]) <= capacity;

constraint forall(i, j in ITEM where reference /\ better(i, j))(x[i] >= x[j]);

var int: objective;
constraint objective = sum(i in ITEM)(value[i] * x[i]);

solve :: int_search([x[i] | i in best_first], input_order, indomain_max) maximize objective;
