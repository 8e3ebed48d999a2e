% Line people up for a photo so that neighbours like each other most.
include "all_different.mzn";

array[1..6, 1..6] of int: p = [| 0, 3, 8, 1, 5, 2
                               | 3, 0, 4, 9, 1, 6
                               | 8, 4, 0, 2, 7, 3
                               | 1, 9, 2, 0, 4, 8
                               | 5, 1, 7, 4, 0, 1
                               | 2, 6, 3, 8, 1, 0 |];

array[1..6] of var 1..6: x;
var int: liking = sum(i in 1..5)(p[x[i], x[i + 1]]);

constraint all_different(x);

solve :: int_search(x, input_order, indomain_min) maximize liking;

output ["liking = \(liking)\n"];
