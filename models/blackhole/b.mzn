% The channel written with element constraints, and arithmetic on ranks in place of the table.
include "all_different.mzn";
include "common.mzn";

array[CARD] of var TURN: turn;
array[TURN] of var CARD: card;

constraint card[1] = 1;
constraint all_different(card);
constraint forall(c in CARD)(card[turn[c]] = c);
constraint forall(t in TURN)(turn[card[t]] = t);
constraint forall(c in CARD, b in below(c))(turn[c] < turn[b]);
constraint forall(t in 1..n - 1)(
    let { var {1, -1, ranks - 1, 1 - ranks}: step } in (step = rank[card[t + 1]] - rank[card[t]]) :: domain
);

constraint forall(i, j in 2..n where reference /\ rank[i] = rank[j] /\ i < j)(plays_first(turn, i, j));

solve :: int_search(card, input_order, indomain_min) satisfy;
