/* Finding all_different in its decomposition. Only a whole component of the graph of disequations is taken,
 * since a choice among overlapping cliques would hide symmetries. */
#include "base/partition.h"
#include "ir/recover/recovery.h"
#include "ir/term/globals.h"

static bool is_disequation(Store *store, const Term *constraint) {
    const Term *sum = constraint->op == OP_IN ? term_part(constraint, 0) : NULL;
    return sum && sum->op == OP_SUM && sum->count == 2 && term_set(constraint).count == 2 &&
           term_part(sum, 0)->op == OP_VAR && term_part(sum, 1)->op == OP_VAR &&
           constraint == term_ne(store, term_part(sum, 0), term_part(sum, 1));
}

static const Term *all_different_of(Store *store, const uint32_t *next, uint32_t first) {
    Terms members = {0};
    for (uint32_t at = first; at != NO_INDEX; at = next[at])
        VEC_PUSH(&members, store_at(store, at)->term);
    const Term *list = term_list(store, members.items, members.count);
    VEC_FREE(&members);
    return term_global(store, GLOBAL_ALL_DIFFERENT, &list, 1);
}

void cliques_recognise(Recovery *recovery) {
    Store *store = recovery->store;
    Constraints *constraints = &recovery->problem->constraints;
    size_t count = store->decisions.count;
    Indices edges = {0};
    for (uint32_t i = 0; i < constraints->count; i++)
        if (is_disequation(store, constraints->items[i].term))
            VEC_PUSH(&edges, i);
    if (edges.count == 0)
        return;
    uint32_t *parents = partition_new(&recovery->arena, count);
    VEC_EACH (edge, &edges)
        partition_join(parents, constraints->items[*edge].term->support[0],
                       constraints->items[*edge].term->support[1]);
    uint32_t *next = ARENA_NEW(&recovery->arena, uint32_t, count);
    size_t *sizes = ARENA_NEW(&recovery->arena, size_t, count);
    size_t *pairs = ARENA_NEW(&recovery->arena, size_t, count);
    const Term **cliques = ARENA_NEW(&recovery->arena, const Term *, count);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t first = partition_find(parents, i);
        next[i] = first == i ? NO_INDEX : next[first];
        next[first] = first == i ? NO_INDEX : i;
        pairs[first] += sizes[first]++;
    }
    VEC_EACH (edge, &edges)
        pairs[partition_find(parents, constraints->items[*edge].term->support[0])]--;
    VEC_EACH (edge, &edges) {
        uint32_t first = partition_find(parents, constraints->items[*edge].term->support[0]);
        if (pairs[first] || sizes[first] < 3)
            continue;
        if (!cliques[first])
            cliques[first] = all_different_of(store, next, first);
        constraints->items[*edge].term = cliques[first];
    }
    VEC_FREE(&edges);
    constraints_drop_repeats(recovery);
}
