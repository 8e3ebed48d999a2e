predicate cumulatives(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r,
                      var int: limit);
% To Gecode a task without duration still needs its resource.
predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d, array[int] of var int: r,
                         var int: limit) =
    cumulatives(s, d, [if lb(d[i]) > 0 then r[i] else r[i] * (d[i] > 0) endif | i in index_set(r)], limit);
