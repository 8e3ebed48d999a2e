% Weighted max-cut: split the nodes in two so that the edges between the sides weigh the most.
bool: reference;
int: n;
array[int] of int: weight;
set of int: EDGE = index_set(weight);
array[EDGE, 1..2] of 1..n: ends;
array[int] of set of int: nogoods;  % from nogoods.py: i stands for x[i] = 1, and -i for x[i] = 0

array[1..n] of var 0..1: x;

constraint forall(nogood in nogoods where reference)(exists(i in nogood)(x[abs(i)] != (i > 0)));

var int: objective;
constraint objective = sum(e in EDGE)(weight[e] * (x[ends[e, 1]] != x[ends[e, 2]]));

solve :: int_search(x, input_order, indomain_max) maximize objective;
