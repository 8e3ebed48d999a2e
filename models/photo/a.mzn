% The person in each place (Example 3). The search tries the best neighbour first.
include "all_different.mzn";
include "common.mzn";

array[PLACE] of var PERSON: x;
array[1..n - 1] of var 0..2: met = [p[x[i], x[i + 1]] | i in 1..n - 1];
constraint all_different(x);

% Example 9.
constraint if reference then
    forall(i, j in PLACE where i < j)(flip_gain(x, i, j) + (x[j] < x[i]) <= 0)
endif;

var int: objective;
constraint objective = sum(met);

solve :: seq_search([int_search([x[1]], input_order, indomain_min)] ++ [
    seq_search([int_search([met[i]], input_order, indomain_max), int_search([x[i + 1]], input_order, indomain_min)])
    | i in 1..n - 1
]) maximize objective;
