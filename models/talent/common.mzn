% Talent Scheduling: shoot one scene a day. An actor is paid from their first scene to their last.
bool: reference;
int: n;
set of int: SCENE = 1..n;
set of int: DAY = 1..n;
array[int] of int: fee;
set of int: ACTOR = index_set(fee);
array[ACTOR, SCENE] of 0..1: plays;

% The fees of those who must stay overnight, given how many of their scenes each actor has done.
% Summed over the nights, this is the objective less a constant.
function var int: night(array[ACTOR] of var int: done) =
    sum(a in ACTOR)(fee[a] * (done[a] in 1..sum(plays[a, ..]) - 1));

% No scene moves to another day for a lower cost, or for the same cost and a lexicographically smaller x.
% A move between days i and j changes only the nights between them.
predicate no_better_move(array[DAY] of var SCENE: x) =
    let {
        array[ACTOR, DAY] of var 0..1: busy = array2d(ACTOR, DAY, [plays[a, ..][x[d]] | a in ACTOR, d in DAY]);
        array[ACTOR, 0..n] of var 0..n: done;
        array[1..n - 1] of var int: paid = [night(done[.., d]) | d in 1..n - 1];
    } in
    forall(a in ACTOR)(done[a, 0] = 0 /\ forall(d in DAY)(done[a, d] = done[a, d - 1] + busy[a, d])) /\
    forall(i, j in DAY where i < j)(
        sum(d in i..j - 1)(night([done[a, d - 1] + busy[a, j] | a in ACTOR]) - paid[d]) >= (x[j] < x[i]) /\
        if j > i + 1 then
            sum(d in i..j - 1)(night([done[a, d + 1] - busy[a, i] | a in ACTOR]) - paid[d]) >= (x[i + 1] < x[i])
        endif
    );
