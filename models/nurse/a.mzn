% The shift of each nurse and day (Example 13). The search goes day by day and tries the wish first.
include "count.mzn";
include "table.mzn";
include "common.mzn";

array[NURSE, DAY] of var SHIFT: x;
constraint forall(d in DAY, s in WORK)(count(x[.., d], s) >= required[s]);
constraint forall(i in NURSE, d in 1..days - 6)(count(x[i, d..d + 6], off) >= 1);
constraint forall(i in NURSE, d in 1..days - 13)(count(x[i, d..d + 13], off) <= 4);

% Example 13: two working nurses do not keep shifts that they had better change.
constraint forall(d in DAY, a, b in NURSE where reference /\ a < b)(
    let {
        array[int] of SHIFT: kept =
            [[s, t][k] | s, t in SHIFT where off in {s, t} \/ swap_gain(d, a, s, b, t) + (t < s) <= 0, k in 1..2]
    } in table([x[a, d], x[b, d]], array2d(1..length(kept) div 2, 1..2, kept))
);

var int: objective;
constraint objective = sum(i in NURSE, d in DAY)(x[i, d] = wish[i, d]);

solve :: seq_search([
    seq_search([
        bool_search([x[i, d] = wish[i, d]], input_order, indomain_max),
        int_search([x[i, d]], input_order, indomain_min)
    ]) | d in DAY, i in NURSE
]) maximize objective;
