predicate inverse_offsets(array[int] of var int: f, int: first_of_g, array[int] of var int: g,
                          int: first_of_f);
% Gecode takes no negative index.
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
    if length(f) != length(g) then false
    elseif length(f) = 0 then true
    else
        let { int: shift = min([0, min(index_set(f)), min(index_set(g))]); } in
        inverse_offsets([v - shift | v in f], min(index_set(g)) - shift,
                        [v - shift | v in g], min(index_set(f)) - shift)
    endif;
