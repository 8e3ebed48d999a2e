% The type in each spot of each machine. The search goes machine by machine, the highest utility first.
include "global_cardinality.mzn";
include "table.mzn";
include "common.mzn";

array[MACHINE, SPOT] of var TYPE: x;
array[int] of TYPE: friends = [[a, b][side] | a, b in TYPE where not clash[a, b], side in 1..2];

function var int: gain(MACHINE: m, var TYPE: t) = utility[m, ..][t];

constraint global_cardinality(array1d(x), [t | t in TYPE], [count(c in COMPONENT)(type_of[c] = t) | t in TYPE]) :: domain;
constraint forall(m in MACHINE, i, j in SPOT where i < j)(
    table([x[m, i], x[m, j]], array2d(1..length(friends) div 2, 1..2, friends))
);

% Swaps within a machine sort it. Two components on different machines do not stay if both fit the other's
% machine and the swap gains utility, or keeps it and makes x lexicographically smaller.
predicate misfit(var TYPE: t, MACHINE: m, SPOT: i) = exists(k in SPOT where k != i)(clash[t, x[m, k]]);
constraint if reference then
    forall(m in MACHINE, i in 1..spots - 1)(x[m, i] <= x[m, i + 1]) /\
    forall(m, k in MACHINE where m < k, i, j in SPOT)(
        gain(m, x[k, j]) + gain(k, x[m, i]) + (x[k, j] < x[m, i]) <= gain(m, x[m, i]) + gain(k, x[k, j]) \/
        misfit(x[k, j], m, i) \/ misfit(x[m, i], k, j)
    )
endif;

var int: objective;
constraint objective = sum(m in MACHINE, i in SPOT)(gain(m, x[m, i]));

solve :: seq_search([
    seq_search([
        int_search([gain(m, x[m, i])], input_order, indomain_max),
        int_search([x[m, i]], input_order, indomain_min)
    ]) | m in MACHINE, i in SPOT
]) maximize objective;
