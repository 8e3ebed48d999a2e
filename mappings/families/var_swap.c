/* var_swap: exchanges two decisions. */
#include "base/partition.h"
#include "ir/term/globals.h"
#include "mappings/proposer.h"

/* No budget reaches further down a list. */
enum { MEMBERS_LIMIT = 1 << 15 };

static Verdict swap_two(Proposer *proposer, const void *context, size_t a, size_t b) {
    const uint32_t *members = context;
    if (!intset_meets(store_at(proposer->store, members[a])->domain,
                      decision_bounds(proposer->store, members[b])))
        return VERDICT_USELESS;
    draft_begin(proposer);
    draft_swap(proposer, members[a], members[b]);
    Verdict verdict = draft_submit(proposer);
    if (verdict == VERDICT_SYMMETRY)
        partition_join(proposer->interchanged, members[a], members[b]);
    return verdict;
}

/* A member of a channel is like another if the other side hardly tells their labels apart. */
static void profile_by_label(Proposer *proposer, uint32_t decision, Profile *profile) {
    const Partner *partner = &proposer->problem->partners[decision];
    Indices others = {0};
    for (size_t i = 0; i < partner->others->count; i++)
        VEC_PUSH(&others, list_field(partner->others, i, 0)->support[0]);
    profile->footprint = profile_of_value(proposer, others.items, others.count, partner->label).footprint;
    VEC_FREE(&others);
}

/* Pairs that are no symmetry are tried within a `group`, which has these members. */
static void swap_within(Proposer *proposer, const uint32_t *members, size_t count, const Group *group) {
    count = (size_t)min64((int64_t)count, MEMBERS_LIMIT << proposer->effort);
    Profile *profiles = heap_array(count, sizeof(Profile));
    for (size_t i = 0; i < count; i++) {
        profiles[i] = profile_of_members(proposer, &members[i], 1);
        if (members[i] != NO_INDEX && proposer->problem->partners[members[i]].channel && count <= SMALL_SPAN)
            profile_by_label(proposer, members[i], &profiles[i]);
    }
    Exchanges exchanges = {profiles, count, swap_two, members};
    uint32_t *classes = exchange_symmetric(proposer, &exchanges);
    if (group && !swap_contents(proposer, group))
        exchange_alike(proposer, &exchanges, classes);
    free(profiles);
}

void propose_var_swap(Proposer *proposer) {
    if (proposer->request.symmetries_only) {
        Indices all = {0};
        VEC_EACH (branch, &proposer->problem->search)
            if (store_at(proposer->store, branch->decision)->movable)
                VEC_PUSH(&all, branch->decision);
        swap_within(proposer, all.items, all.count, NULL);
        VEC_FREE(&all);
        return;
    }
    VEC_EACH (group, &proposer->groups) {
        if (proposer->stopped)
            return;
        swap_within(proposer, group->members, group->count, group);
    }
}
