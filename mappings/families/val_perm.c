/* val_perm: permutes values on an array, on all arrays that have the same values, or on the members of an
 * array that share a term. */
#include "base/partition.h"
#include "mappings/proposer.h"

typedef struct {
    const uint32_t *members;
    size_t count;
    IntSet values;
} Scope;

static Verdict swap_values(Proposer *proposer, const void *context, size_t a, size_t b) {
    const Scope *scope = context;
    draft_begin(proposer);
    draft_value_swap(proposer, scope->members, scope->count, intset_nth(scope->values, (int64_t)a),
                     intset_nth(scope->values, (int64_t)b));
    return draft_submit(proposer);
}

/* Takes the i-th value to the one at (sign * i + step), counted round. */
static Verdict turn_values(Proposer *proposer, const Scope *scope, int64_t sign, int64_t step) {
    int64_t count = intset_size(scope->values);
    ValuePair pairs[SMALL_SPAN];
    for (int64_t i = 0; i < count; i++)
        pairs[i] =
            (ValuePair){intset_nth(scope->values, i), intset_nth(scope->values, (sign * i + step) % count)};
    draft_begin(proposer);
    draft_values(proposer, scope->members, scope->count, pairs, (size_t)count);
    return draft_submit(proposer);
}

static void turn_all(Proposer *proposer, const Scope *scope) {
    int64_t count = intset_size(scope->values);
    turn_values(proposer, scope, -1, count - 1);
    for (int64_t step = 1; step < count && turn_values(proposer, scope, 1, step) == VERDICT_SYMMETRY; step++)
        continue;
}

static void swap_on_subsets(Proposer *proposer, const Scope *whole, Exchanges exchanges, uint32_t *classes) {
    Subsets subsets = subsets_find(proposer, whole->members, whole->count);
    VEC_EACH (subset, &subsets) {
        uint32_t *members = ARENA_NEW(&proposer->arena, uint32_t, subset->count);
        for (size_t i = 0; i < subset->count; i++)
            members[i] = whole->members[subset->positions[i]];
        exchanges.context = &(Scope){members, subset->count, whole->values};
        exchange_within(proposer, &exchanges, classes);
    }
    VEC_FREE(&subsets);
}

/* True if some values are symmetric. */
static bool permute(Proposer *proposer, const uint32_t *members, size_t count) {
    Scope scope = {members, count, group_values(proposer, members, count)};
    size_t size = (size_t)intset_size(scope.values);
    if (size < 2 || proposer->stopped)
        return false;
    Profile profiles[SMALL_SPAN];
    for (size_t i = 0; i < size; i++)
        profiles[i] = profile_of_value(proposer, members, count, intset_nth(scope.values, (int64_t)i));
    Exchanges exchanges = {profiles, size, swap_values, &scope};
    uint32_t *classes = exchange_symmetric(proposer, &exchanges);
    bool found = false;
    for (uint32_t i = 0; i < size; i++)
        found |= partition_find(classes, i) != i;
    if (!found)
        turn_all(proposer, &scope);
    exchange_alike(proposer, &exchanges, classes);
    if (found && !proposer->request.symmetries_only)
        swap_on_subsets(proposer, &scope, exchanges, classes);
    return found;
}

static void permute_with_like_groups(Proposer *proposer, const Group *first) {
    IntSet values = group_values(proposer, first->members, first->count);
    Indices members = {0};
    VEC_EACH (group, &proposer->groups) {
        if (proposer->store->work > proposer->request.work_end ||
            !intset_equal(values, group_values(proposer, group->members, group->count)))
            continue;
        if (group < first)
            break;
        for (size_t i = 0; i < group->count; i++)
            VEC_PUSH(&members, group->members[i]);
    }
    if (members.count > first->count)
        permute(proposer, members.items, members.count);
    VEC_FREE(&members);
}

void propose_val_perm(Proposer *proposer) {
    VEC_EACH (group, &proposer->groups) {
        if (proposer->stopped || proposer->store->work > proposer->request.work_end)
            return;
        if (!permute(proposer, group->members, group->count))
            permute_with_like_groups(proposer, group);
    }
}
