predicate gecode_inverse_set(array[int] of var set of int: f, array[int] of var set of int: g,
                             int: first_of_f, int: first_of_g);
predicate fzn_inverse_set(array[int] of var set of int: f, array[int] of var set of int: g) =
    forall(s in f)(s subset index_set(g)) /\ forall(s in g)(s subset index_set(f)) /\
    if length(f) > 0 /\ length(g) > 0 /\ min(index_set(f) union index_set(g)) >= 0 then
        gecode_inverse_set(f, g, min(index_set(f)), min(index_set(g)))
    else forall(i in index_set(f), j in index_set(g))(j in f[i] <-> i in g[j])
    endif;
