% RCPSP: finish tasks as early as precedences and renewable resources allow.
bool: reference;
int: n;
set of int: TASK = 1..n;
array[TASK] of int: duration;
array[TASK] of set of TASK: predecessors;
array[int] of int: capacity;
set of int: RESOURCE = index_set(capacity);
array[RESOURCE, TASK] of int: use;
int: horizon = sum(duration);

% Example 12: a task starts at 0, or when a predecessor or a task that shares a resource ends.
predicate left_shifted(array[TASK] of var int: start) = forall(i in TASK)(
    let {
        array[int] of var int: ends = [0] ++ [
            start[j] + duration[j] | j in TASK
            where j != i /\ (j in predecessors[i] \/ exists(r in RESOURCE)(use[r, i] > 0 /\ use[r, j] > 0))
        ];
        var index_set(ends): which;
    } in start[i] = ends[which]
);
