% Photo: line people up so that as many wishes for a neighbour as possible are met.
bool: reference;
int: n;
set of int: PERSON = 1..n;
set of int: PLACE = 1..n;
array[PERSON, PERSON] of 0..2: p;  % how many of the two want to stand beside the other

% What the objective gains when places i..j are flipped. Only the two ends of the stretch matter.
function var int: flip_gain(array[PLACE] of var PERSON: x, PLACE: i, PLACE: j) =
    if i > 1 then p[x[i - 1], x[j]] - p[x[i - 1], x[i]] else 0 endif +
    if j < n then p[x[i], x[j + 1]] - p[x[j], x[j + 1]] else 0 endif;
