% Knapsack in which some pairs of items exclude each other. The objective is bounded, not defined.
include "common.mzn";
array[int, 1..2] of ITEM: conflict;

array[ITEM] of var 0..1: x;
var 0..sum(value): objective;
constraint sum(i in ITEM)(weight[i] * x[i]) <= capacity;
constraint sum(i in ITEM)(value[i] * x[i]) >= objective;
constraint forall(c in index_set_1of2(conflict))(x[conflict[c, 1]] + x[conflict[c, 2]] <= 1);

% A better item replaces a worse one unless one of its other rivals is taken.
array[ITEM] of set of ITEM: rivals =
    [{conflict[c, 3 - side] | c in index_set_1of2(conflict), side in 1..2 where conflict[c, side] = i} | i in ITEM];
constraint forall(i, j in ITEM where reference /\ better(i, j))(
    x[j] <= x[i] + sum(k in rivals[i] diff rivals[j] diff {j})(x[k])
);

solve :: int_search([x[i] | i in best_first] ++ [objective], input_order, indomain_max) maximize objective;
