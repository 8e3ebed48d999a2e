predicate cumulatives(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: limit);
predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r, var int: limit) =
    let { array[int] of int: users = [i | i in index_set(s) where ub(d[i]) > 0 /\ ub(r[i]) > 0] } in
    cumulatives([s[i] | i in users], [d[i] | i in users], [r[i] | i in users], limit);
