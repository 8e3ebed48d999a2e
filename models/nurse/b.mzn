% A 0/1 variable for each nurse, day and shift, under linear constraints alone.
include "common.mzn";

array[NURSE, DAY, SHIFT] of var 0..1: on;
constraint forall(i in NURSE, d in DAY)(sum(on[i, d, ..]) = 1);
constraint forall(d in DAY, s in WORK)(sum(on[.., d, s]) >= required[s]);
constraint forall(i in NURSE, d in 1..days - 6)(sum(on[i, d..d + 6, off]) >= 1);
constraint forall(i in NURSE, d in 1..days - 13)(sum(on[i, d..d + 13, off]) <= 4);

function int: tried(NURSE: i, DAY: d, SHIFT: s) = if s = wish[i, d] then 0 else s endif;

constraint forall(d in DAY, a, b in NURSE where reference /\ a < b, s, t in WORK)(
    if swap_gain(d, a, s, b, t) + (tried(a, d, t) < tried(a, d, s)) > 0 then on[a, d, s] + on[b, d, t] <= 1 endif
);

var int: objective;
constraint objective = sum(i in NURSE, d in DAY)(on[i, d, wish[i, d]]);

solve :: int_search(
    [on[i, d, s] | d in DAY, i in NURSE, s in sort_by(SHIFT, [tried(i, d, t) | t in SHIFT])],
    input_order, indomain_max
) maximize objective;
