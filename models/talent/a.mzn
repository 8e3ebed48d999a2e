% The scene of each day. The search goes day by day; no annotation states the paper's score for a scene.
include "all_different.mzn";
include "common.mzn";

array[DAY] of var SCENE: x;
constraint all_different(x);

predicate appears(ACTOR: a, set of DAY: span) = exists(d in span)(plays[a, ..][x[d]] = 1);

constraint if reference then no_better_move(x) endif;

var int: objective;
constraint objective = sum(a in ACTOR, d in DAY)(fee[a] * (appears(a, 1..d) /\ appears(a, d..n)));

solve :: int_search(x, input_order, indomain_min) minimize objective;
