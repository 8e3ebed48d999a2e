% Eight people sit in a row. Neighbours should be close in age, and the first seat is by the door.
include "alldifferent.mzn";
include "fzndom.mzn";

int: n = 8;
array[1..n] of int: age = [31, 7, 58, 24, 45, 12, 66, 39];
array[1..n] of var 1..n: seat;
constraint alldifferent(seat);
var int: cost = age[seat[1]] div 10 + sum(i in 1..n - 1)(abs(age[seat[i]] - age[seat[i + 1]]));

solve :: int_search(seat, input_order, indomain_min)
      :: dom_hints([dom_flip_sub_seq(seat, i, j) | i, j in 2..n where i < j])
      minimize cost;
output ["cost = \(cost)\n"];
