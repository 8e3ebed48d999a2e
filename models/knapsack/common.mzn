% Knapsack: choose the most valuable items that fit.
bool: reference;
int: n;
set of int: ITEM = 1..n;
array[ITEM] of int: weight;
array[ITEM] of int: value;
int: capacity;

array[int] of ITEM: best_first = sort_by(ITEM, [-(value[i] * 1000000 div weight[i]) * n + i | i in ITEM]);

% Example 10. Of two equal items, the one that the search takes first is the better.
test better(ITEM: i, ITEM: j) =
    weight[i] <= weight[j] /\ value[i] >= value[j] /\ (weight[i] < weight[j] \/ value[i] > value[j] \/ i < j);
