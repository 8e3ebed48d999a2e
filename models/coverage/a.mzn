% Budgeted maximum coverage: choose sets within a budget to cover the most weight.
bool: reference;
array[int] of int: cost;
array[int] of int: weight;
set of int: SET = index_set(cost);
set of int: ELEMENT = index_set(weight);
array[SET] of set of ELEMENT: covers;
int: budget;
array[int] of set of int: nogoods;  % from nogoods.py: i stands for x[i] = 1, and -i for x[i] = 0

array[SET] of var 0..1: x;
constraint sum(s in SET)(cost[s] * x[s]) <= budget;

constraint forall(nogood in nogoods where reference)(exists(i in nogood)(x[abs(i)] != (i > 0)));

var int: objective;
constraint objective = sum(e in ELEMENT)(weight[e] * exists(s in SET where e in covers[s])(x[s] = 1));

solve :: int_search(x, input_order, indomain_max) maximize objective;
