predicate gecode_schedule_unary(array[int] of var int: s, array[int] of int: d);
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
    forall(duration in d)(duration >= 0) /\
    if is_fixed(d) /\ lb_array(d) > 0 then gecode_schedule_unary(s, fix(d))
    else forall(i, j in index_set(s) where i < j)(s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i])
    endif;
