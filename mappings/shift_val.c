/* shift_val: moves one decision, or all of an array, by one step. */
#include "mappings/proposer.h"

enum { TRIES = 6 };

static Verdict shift(Proposer *proposer, const uint32_t *members, size_t count, int64_t step) {
    draft_begin(proposer);
    for (size_t i = 0; i < count && !store_is_full(proposer->store); i++)
        if (members[i] != NO_INDEX)
            draft_image(
                proposer, members[i],
                term_linear(proposer->store, 1, problem_variable(proposer->problem, members[i]), step));
    return draft_submit(proposer);
}

/* A step away from where the search starts is of use only if it improves the objective. */
static void shift_each(Proposer *proposer, const Group *group, int64_t sign) {
    Patience patience = patience_new(proposer, TRIES);
    for (size_t i = 0; i < group->count; i++) {
        uint32_t member = group->members[i];
        if (member == NO_INDEX || range_span(decision_bounds(proposer->store, member)) <= 2)
            continue;
        int64_t step = proposer->problem->search.items[proposer->rank[member]].descending ? sign : -sign;
        if (!patience_lasts(proposer, &patience, shift(proposer, &member, 1, step)))
            return;
    }
}

void propose_shift_val(Proposer *proposer) {
    VEC_EACH (group, &proposer->groups) {
        if (proposer->stopped || proposer->request.symmetries_only)
            return;
        shift_each(proposer, group, 1);
        if (proposer->problem->objective)
            shift_each(proposer, group, -1);
        if (!group->is_distinct && !group->has_members)
            shift(proposer, group->members, group->count,
                  proposer->problem->search.items[group->first_rank].descending ? 1 : -1);
    }
}
