% Nurse Scheduling: staff three shifts a day, and grant as many wishes as possible.
% A nurse has at least 1 day off in any 7, and at most 4 in any 14.
bool: reference;
int: nurses;
int: days;
set of int: NURSE = 1..nurses;
set of int: DAY = 1..days;
set of int: WORK = 1..3;
int: off = 4;
set of int: SHIFT = 1..off;
array[WORK] of int: required;
array[NURSE, DAY] of SHIFT: wish;

% The wishes gained if nurse a on shift s and nurse b on shift t change shifts.
function int: swap_gain(DAY: d, NURSE: a, SHIFT: s, NURSE: b, SHIFT: t) =
    (wish[a, d] = t) + (wish[b, d] = s) - (wish[a, d] = s) - (wish[b, d] = t);
