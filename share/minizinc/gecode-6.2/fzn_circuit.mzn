predicate gecode_circuit(int: first, array[int] of var int: x);
% Gecode takes no negative index.
predicate fzn_circuit(array[int] of var int: x) =
    if length(x) < 2 then length(x) = 0
    else
        let { int: shift = min(0, min(index_set(x))); } in
        gecode_circuit(min(index_set(x)) - shift, [next - shift | next in x])
    endif;
