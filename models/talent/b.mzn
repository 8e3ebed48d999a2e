% The day of each scene, with an actor's first and last day as a minimum and a maximum.
include "inverse.mzn";
include "common.mzn";

array[SCENE] of var DAY: day;
array[DAY] of var SCENE: scene;
constraint inverse(day, scene);

function array[int] of var DAY: days_of(ACTOR: a) = [day[s] | s in SCENE where plays[a, s] = 1];

constraint if reference then no_better_move(scene) endif;

var int: objective;
constraint objective = sum(a in ACTOR)(fee[a] * (max(days_of(a)) - min(days_of(a)) + 1));

solve :: int_search(scene, input_order, indomain_min) minimize objective;
