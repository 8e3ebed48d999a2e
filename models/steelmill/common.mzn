% Steel Mill: put orders on slabs, at most two colours on each, and waste the least steel.
bool: reference;
int: n;
int: slabs;
set of int: ORDER = 1..n;
set of int: SLAB = 1..slabs;
array[ORDER] of int: size;
array[ORDER] of int: colour;
set of int: capacities;  % a slab is cast in the least of these that holds its load

set of int: COLOUR = {colour[o] | o in ORDER};
set of int: LOAD = 0..max(capacities);
array[LOAD] of int: waste_at = array1d(LOAD, [min(c in capacities union {0} where c >= l)(c - l) | l in LOAD]);

function set of ORDER: orders_of(int: c) = {o | o in ORDER where colour[o] = c};

% An overloaded slab costs more than any two slabs waste, so a swap that overloads one never looks better.
array[int] of int: waste_or_penalty = array1d(0..2 * max(LOAD), [
    if l in LOAD then waste_at[l] else 2 * max(waste_at) + 1 endif | l in 0..2 * max(LOAD)
]);

% Two slabs do not exchange their orders of one colour for less waste, or for the same waste with the
% first of those orders on the earlier slab.
predicate no_better_colour_swap(array[ORDER, SLAB] of var bool: on, array[SLAB] of var int: load) =
    forall(c in COLOUR, s, t in SLAB where s < t)(
        let {
            var int: moved = sum(o in orders_of(c))(size[o] * (on[o, t] - on[o, s]));
            var int: loss = waste_or_penalty[load[s] + moved] + waste_or_penalty[load[t] - moved]
                - waste_at[load[s]] - waste_at[load[t]];
            var bool: earlier =
                exists(o in orders_of(c))(on[o, t] /\ forall(q in orders_of(c) where q < o)(not on[q, s]));
        } in
        loss >= earlier \/ exists(from, to in {s, t} where from != to)(
            has(on, from, c) /\ sum(k in COLOUR diff {c})(has(on, to, k)) >= 2
        )
    );

predicate has(array[ORDER, SLAB] of var bool: on, SLAB: s, int: c) = exists(o in orders_of(c))(on[o, s]);
