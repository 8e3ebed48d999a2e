% The place of each person, so a flip permutes values.
include "all_different.mzn";
include "inverse.mzn";
include "common.mzn";

array[PERSON] of var PLACE: place;
constraint all_different(place);

% A flip makes `place` lexicographically smaller if the first person that it moves is in the right half.
constraint if reference then
    let { array[PLACE] of var PERSON: x } in
    inverse(place, x) /\ forall(i, j in PLACE where i < j)(
        let { int: half = (j - i + 1) div 2 } in
        flip_gain(x, i, j) + (min(x[j - half + 1..j]) < min(x[i..i + half - 1])) <= 0
    )
endif;

var int: objective;
constraint objective = sum(a, b in PERSON where a < b /\ p[a, b] > 0)(p[a, b] * (abs(place[a] - place[b]) = 1));

solve :: int_search(place, input_order, indomain_min) maximize objective;
