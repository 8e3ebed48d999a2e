% Black Hole patience: play every card from the top of a pile, each one rank above or below the last.
bool: reference;
int: ranks;
int: n = 4 * ranks;
set of int: CARD = 1..n;  % suit by suit; card 1 starts in the hole
set of int: TURN = 1..n;
set of int: PILE = 1..(n - 1) div 3;
array[PILE, 1..3] of CARD: layout;  % from the top

array[CARD] of int: rank = [(c - 1) mod ranks | c in CARD];
array[CARD] of 0..3: depth = [sum(p in PILE, d in 1..3 where layout[p, d] = c)(d) | c in CARD];

function set of CARD: above(CARD: c) = {layout[p, d - 1] | p in PILE, d in 2..3 where layout[p, d] = c};
function set of CARD: below(CARD: c) = {layout[p, d + 1] | p in PILE, d in 1..2 where layout[p, d] = c};

% Example 11: of two cards of one rank, j is not played before the preferred i if they could change turns.
predicate plays_first(array[CARD] of var TURN: turn, CARD: i, CARD: j) =
    turn[i] < turn[j] \/ exists(a in above(i))(turn[j] <= turn[a]) \/ exists(b in below(j))(turn[b] <= turn[i]);
