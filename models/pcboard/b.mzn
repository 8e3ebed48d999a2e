% The machine of each component, so there are no spots, but components of one type are interchangeable.
include "common.mzn";

array[COMPONENT] of var MACHINE: machine;

function var int: gain(COMPONENT: c, var MACHINE: m) = utility[.., type_of[c]][m];
function set of COMPONENT: rivals(COMPONENT: c) = {d | d in COMPONENT where clash[type_of[c], type_of[d]]};

constraint forall(m in MACHINE)(sum(c in COMPONENT)(machine[c] = m) = spots);
constraint forall(c in COMPONENT, d in rivals(c) where c < d)(machine[c] != machine[d]);

% Two components do not stay if both fit the other's machine and the swap gains utility, or keeps it and
% makes `machine` lexicographically smaller.
predicate misfit(COMPONENT: c, COMPONENT: d) = exists(r in rivals(c) diff rivals(d) diff {d})(machine[r] = machine[d]);
constraint forall(c, d in COMPONENT where reference /\ c < d)(
    gain(c, machine[d]) + gain(d, machine[c]) + (machine[d] < machine[c]) <= gain(c, machine[c]) + gain(d, machine[d])
    \/ misfit(c, d) \/ misfit(d, c)
);

var int: objective;
constraint objective = sum(c in COMPONENT)(gain(c, machine[c]));

solve :: int_search(machine, input_order, indomain_min) maximize objective;
