predicate gecode_int_set_channel(array[int] of var int: x, int: first_of_x,
                                 array[int] of var set of int: y, int: first_of_y);
predicate fzn_int_set_channel(array[int] of var int: x, array[int] of var set of int: y) =
    forall(v in x)(v in index_set(y)) /\ forall(s in y)(s subset index_set(x)) /\
    if length(x) > 0 /\ length(y) > 0 /\ min(index_set(x) union index_set(y)) >= 0 then
        gecode_int_set_channel(x, min(index_set(x)), y, min(index_set(y)))
    else forall(i in index_set(x), j in index_set(y))(x[i] = j <-> i in y[j])
    endif;
