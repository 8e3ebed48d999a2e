include "fzn_global_cardinality_low_up.mzn";
predicate fzn_alldifferent_except_0(array[int] of var int: x) =
    if length(x) < 2 then true
    elseif forall(v in x)(has_bounds(v)) then
        let { array[int] of int: values = [value | value in dom_array(x) where value != 0]; } in
        length(values) = 0 \/ gecode_global_cardinality_low_up(x, values, [0 | _ in values], [1 | _ in values])
    else forall(i, j in index_set(x) where i < j)(x[i] = 0 \/ x[i] != x[j])
    endif;
