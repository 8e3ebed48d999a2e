% Pack the most valuable items that fit.
array[1..20] of int: weight = [23, 31, 29, 44, 53, 38, 63, 85, 89, 82, 12, 47, 71, 19, 56, 34, 92, 27, 66, 41];
array[1..20] of int: value = [92, 57, 49, 68, 60, 43, 67, 84, 87, 72, 15, 33, 95, 28, 21, 76, 54, 11, 39, 81];
int: capacity = 500;

array[1..20] of var 0..1: take;

constraint sum(i in 1..20)(weight[i] * take[i]) <= capacity;

solve :: int_search(take, input_order, indomain_max) maximize sum(i in 1..20)(value[i] * take[i]);

output ["value = \(sum(i in 1..20)(value[i] * take[i]))\n"];
