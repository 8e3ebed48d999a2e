% Each resource is checked when a task starts, and the makespan is bounded, not defined.
include "common.mzn";

array[TASK] of var 0..horizon: start;
var 0..horizon: objective;
constraint forall(i in TASK)(start[i] + duration[i] <= objective);
constraint forall(i in TASK, j in predecessors[i])(start[j] + duration[j] <= start[i]);
constraint forall(r in RESOURCE, i in TASK where use[r, i] > 0)(
    sum(j in TASK where j != i /\ use[r, j] > 0)(
        use[r, j] * (start[j] <= start[i] /\ start[i] < start[j] + duration[j])
    ) <= capacity[r] - use[r, i]
);

constraint if reference then left_shifted(start) endif;

solve :: seq_search([int_search(start, smallest, indomain_min), int_search([objective], input_order, indomain_min)])
    minimize objective;
