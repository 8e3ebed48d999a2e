predicate gecode_link_set_to_booleans(var set of int: s, array[int] of var bool: b, int: first);
predicate fzn_link_set_to_booleans(var set of int: s, array[int] of var bool: b) =
    if length(b) > 0 /\ min(index_set(b)) >= 0 then gecode_link_set_to_booleans(s, b, min(index_set(b)))
    else forall(i in index_set(b))(b[i] <-> i in s)
    endif;
