% Start times under cumulative (Example 12). The search starts the earliest task at once.
include "cumulative.mzn";
include "common.mzn";

array[TASK] of var 0..horizon: s;
constraint forall(i in TASK, j in predecessors[i])(s[j] + duration[j] <= s[i]);
constraint forall(r in RESOURCE)(cumulative(s, duration, use[r, ..], capacity[r]));

constraint if reference then left_shifted(s) endif;

var int: objective;
constraint objective = max(i in TASK)(s[i] + duration[i]);

solve :: int_search(s, smallest, indomain_min) minimize objective;
