% Turns and cards joined by inverse, and a table of ranks (Example 11). The search plays from the largest pile.
include "inverse.mzn";
include "table.mzn";
include "common.mzn";

array[CARD] of var TURN: x;
array[TURN] of var CARD: y;
array[int] of CARD: steps =
    [[a, b][side] | a, b in CARD where abs(rank[a] - rank[b]) in {1, ranks - 1}, side in 1..2];

constraint x[1] = 1;
constraint inverse(x, y);
constraint forall(p in PILE, d in 1..2)(x[layout[p, d]] < x[layout[p, d + 1]]);
constraint forall(t in 1..n - 1)(table([y[t], y[t + 1]], array2d(1..length(steps) div 2, 1..2, steps)));

constraint forall(i, j in 2..n where reference /\ rank[i] = rank[j] /\ depth[i] * n + i < depth[j] * n + j)(
    plays_first(x, i, j)
);

solve :: int_search([[depth[y[t]], y[t]][k] | t in TURN, k in 1..2], input_order, indomain_min) satisfy;
