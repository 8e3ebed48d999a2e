/* shift_val: moves one decision, or all of an array, by one step; or one down and another up. */
#include "base/partition.h"
#include "mappings/proposer.h"

enum { TRIES = 6, AMOUNTS_LIMIT = 512 };

static void draft_step(Proposer *proposer, uint32_t decision, int64_t step) {
    draft_image(proposer, decision,
                term_linear(proposer->store, 1, problem_variable(proposer->problem, decision), step));
}

/* The steps of a two-valued decision are value moves. */
static bool can_step(const Proposer *proposer, uint32_t member) {
    return member != NO_INDEX && range_span(decision_bounds(proposer->store, member)) > 2;
}

static Verdict shift(Proposer *proposer, const uint32_t *members, size_t count, int64_t step) {
    draft_begin(proposer);
    for (size_t i = 0; i < count && !store_is_full(proposer->store); i++)
        if (members[i] != NO_INDEX)
            draft_step(proposer, members[i], step);
    return draft_submit(proposer);
}

/* A step away from where the search starts is of use only if it improves the objective. */
static void shift_each(Proposer *proposer, const Group *group, int64_t sign) {
    Stall stall = stall_begin(proposer, TRIES);
    for (size_t i = 0; i < group->count; i++) {
        uint32_t member = group->members[i];
        if (!can_step(proposer, member))
            continue;
        int64_t step = proposer->problem->search.items[proposer->rank[member]].descending ? sign : -sign;
        if (!stall_allows(proposer, &stall, shift(proposer, &member, 1, step)))
            return;
    }
}

static Verdict transfer(Proposer *proposer, uint32_t from, uint32_t to) {
    draft_begin(proposer);
    draft_step(proposer, from, -1);
    draft_step(proposer, to, 1);
    return draft_submit(proposer);
}

static Verdict transfer_either_way(Proposer *proposer, const void *context, size_t a, size_t b) {
    const uint32_t *members = context;
    bool useful = is_useful(transfer(proposer, members[a], members[b]));
    useful |= !proposer->stopped && is_useful(transfer(proposer, members[b], members[a]));
    return useful ? VERDICT_CONDITIONAL : VERDICT_USELESS;
}

static bool is_amount(const Proposer *proposer, uint32_t member) {
    if (!can_step(proposer, member))
        return false;
    USES_EACH (use, proposer->problem, problem_variable(proposer->problem, member)->id) {
        const Term *parent = proposer->store->terms.items[use->parent];
        if (parent->op == OP_SUM && parent->arity == SUPPORT_MANY)
            return true;
    }
    return false;
}

/* Where decisions are amounts, one unit of a thing can give way to one of a better thing. */
static void transfer_within(Proposer *proposer, const Group *group) {
    size_t count = (size_t)min64((int64_t)group->count, AMOUNTS_LIMIT << proposer->effort);
    Profile *profiles = heap_array(count, sizeof(Profile));
    for (size_t i = 0; i < count; i++) {
        uint32_t member = is_amount(proposer, group->members[i]) ? group->members[i] : NO_INDEX;
        profiles[i] = profile_of_members(proposer, &member, 1);
    }
    exchange_alike(proposer, &(Exchanges){profiles, count, transfer_either_way, group->members},
                   partition_new(&proposer->arena, count));
    free(profiles);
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
    VEC_EACH (group, &proposer->groups)
        if (proposer->problem->objective && !group->is_distinct && !proposer->stopped)
            transfer_within(proposer, group);
}
