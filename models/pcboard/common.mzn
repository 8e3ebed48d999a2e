% PC Board: share components out evenly among machines for the most utility. Some types cannot share a machine.
bool: reference;
int: machines;
int: spots;
int: types;
set of int: MACHINE = 1..machines;
set of int: SPOT = 1..spots;
set of int: TYPE = 1..types;
set of int: COMPONENT = 1..machines * spots;
array[COMPONENT] of TYPE: type_of;
array[MACHINE, TYPE] of int: utility;
array[TYPE, TYPE] of bool: clash;  % symmetric, and false on the diagonal
