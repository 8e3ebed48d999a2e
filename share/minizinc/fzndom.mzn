% Hints for fzndom, as annotations of the solve item. They are candidates, which fzndom judges like its own,
% so a wrong one cannot change the optimum. One that does not fit its arrays is dropped.

/** Several hints, in the order given. */
function ann: dom_hints(array[int] of ann: hints) = fzndom_hint("all", [], hints);

/** x takes the values of y, element by element and all at once. y may be any expressions. */
function ann: dom_var_perm(array[$X] of var int: x, array[$Y] of var int: y) =
  fzndom_copy("var_perm", array1d(x), array1d(y));

/** Mirrors each x[i] so that it becomes about[i] - x[i]. */
function ann: dom_reflect(array[$X] of var int: x, array[$Y] of var int: about) =
  fzndom_copy("reflect", array1d(x), array1d(about));

/** The same about one expression. */
function ann: dom_reflect(array[$X] of var int: x, var int: about) = dom_reflect(x, [about | i in 1..length(x)]);

/** Exchanges two variables. */
function ann: dom_var_swap(var int: a, var int: b) = fzndom_copy("var_swap", [a, b], [b, a]);

/** Exchanges rows i and j. */
function ann: dom_row_swap(array[int, int] of var int: x, int: i, int: j) =
  if {i, j} subset index_set_1of2(x)
  then fzndom_copy("row_swap", [x[r, c] | r in [i, j], c in index_set_2of2(x)],
                               [x[r, c] | r in [j, i], c in index_set_2of2(x)])
  else dom_hints([]) endif;

/** Exchanges columns i and j. */
function ann: dom_col_swap(array[int, int] of var int: x, int: i, int: j) =
  if {i, j} subset index_set_2of2(x)
  then fzndom_copy("col_swap", [x[r, c] | c in [i, j], r in index_set_1of2(x)],
                               [x[r, c] | c in [j, i], r in index_set_1of2(x)])
  else dom_hints([]) endif;

/** Moves the stretch x[i..j] so that it starts at k. What it passes closes the gap. */
function ann: dom_shift_sub_seq(array[int] of var int: x, int: i, int: j, int: k) =
  let { int: first = min(i, k); int: last = max(j, k + j - i); int: cut = if k > i then j else i - 1 endif } in
  if i <= j /\ {first, last} subset index_set(x)
  then fzndom_copy("shift_sub_seq", [x[m] | m in first..last],
                                    [x[m] | m in cut + 1..last] ++ [x[m] | m in first..cut])
  else dom_hints([]) endif;

/** Reverses the stretch x[i..j]. */
function ann: dom_flip_sub_seq(array[int] of var int: x, int: i, int: j) =
  if {i, j} subset index_set(x)
  then fzndom_copy("flip_sub_seq", [x[m] | m in i..j], [x[i + j - m] | m in i..j])
  else dom_hints([]) endif;

/** Each variable of x that has the value old[k] takes new[k]. */
function ann: dom_val_perm(array[$X] of var int: x, array[int] of int: old, array[int] of int: new) =
  if length(old) = length(new)
  then fzndom_hint("val_perm", [length(old)] ++ old ++ new ++ array1d(x), [])
  else dom_hints([]) endif;

/** Exchanges the values a and b in x. */
function ann: dom_val_swap(array[$X] of var int: x, int: a, int: b) = dom_val_perm(x, [a, b], [b, a]);

/** Adds step to each variable of x. */
function ann: dom_shift_val(array[$X] of var int: x, int: step) =
  fzndom_hint("shift_val", [step] ++ array1d(x), []);

/** Where x has exactly the values old, it takes the values new. */
function ann: dom_value_move(array[int] of var int: x, array[int] of int: old, array[int] of int: new) =
  if length(old) = length(x) /\ length(new) = length(x)
  then fzndom_hint("value_move", x ++ old ++ new, [])
  else dom_hints([]) endif;

/** One mapping that applies the given ones in turn. */
function ann: dom_product(array[int] of ann: mappings) = fzndom_hint("product", [], mappings);

/** Among solutions with the same objective, prefer those where these sums of variables are smaller, in turn. */
function ann: dom_tie_break(array[int] of var int: sums) = fzndom_hint("tie_break", sums, []);

/** Remaining ties are decided by these variables first, in turn; larger values win where larger is true. */
function ann: dom_order(array[$X] of var int: x, array[int] of bool: larger) =
  if length(larger) = length(x)
  then fzndom_hint("order", array1d(x) ++ [bool2int(b) | b in larger], [])
  else dom_hints([]) endif;

/** The same where smaller values win. */
function ann: dom_order(array[$X] of var int: x) = dom_order(x, [false | i in 1..length(x)]);

function ann: fzndom_copy(string: family, array[int] of var int: x, array[int] of var int: y) =
  if length(x) = length(y) then fzndom_hint(family, x ++ y, []) else dom_hints([]) endif;

% Chuffed drops the whole search, or stops, at an annotation that it does not know, and MiniZinc refuses to read
% one in a FlatZinc file. So a hint is made of standard annotations, in the argument of an empty search that
% solvers do not look at.
function ann: fzndom_hint(string: kind, array[int] of var int: operands, array[int] of ann: parts) =
  int_search([], input_order, indomain_min,
             int_search([x | x in operands], doc_comment("fzndom " ++ kind), indomain_min,
                        seq_search([part | part in parts])));
