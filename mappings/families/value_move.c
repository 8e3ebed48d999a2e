/* value_move on one decision, with conditions on the rest: sets it to one value, whatever it was. Moves on
 * several decisions are enumerated in rewrite/nogoods/nogoods.h. */
#include "mappings/proposer.h"

enum { TRIES = 8, FEW_VALUES = 8, MISSES_IN_A_ROW = 3 };

static Verdict set_value(Proposer *proposer, uint32_t decision, int64_t value) {
    draft_begin(proposer);
    draft_image(proposer, decision, term_const(proposer->store, value));
    return draft_submit(proposer);
}

typedef struct {
    int64_t cost, value;
} Priced;

static int compare_priced(const void *left, const void *right) {
    const Priced *a = left;
    const Priced *b = right;
    return a->cost != b->cost ? compare64(a->cost, b->cost) : compare64(a->value, b->value);
}

/* Lists the values by what the tables of the decision add to the objective, the cheapest first. None if it
 * has no table and selects no element, since it is then only a number. */
static size_t values_by_cost(Proposer *proposer, const Decision *x, Priced *values) {
    bool is_label = false;
    USES_EACH (use, proposer->problem, x->term->id) {
        Op op = proposer->store->terms.items[use->parent]->op;
        is_label |= op == OP_TABLE || op == OP_TABLE2 || (op == OP_ELEMENT && use->slot == 0);
    }
    if (!is_label)
        return 0;
    int64_t costs[SMALL_SPAN];
    profile_costs(proposer, x->term->support[0], costs);
    size_t count = 0;
    VALUES_EACH (v, x->domain)
        values[count++] = (Priced){costs[v - x->term->bounds.lo], v};
    sort_items(values, count, sizeof(Priced), compare_priced);
    return count;
}

/* Of a larger domain: the ends, and then the cheapest values for as long as they yield something. */
static Verdict set_values(Proposer *proposer, uint32_t decision) {
    const Decision *x = store_at(proposer->store, decision);
    int64_t size = intset_size(x->domain);
    Verdict best = VERDICT_USELESS;
    for (int64_t i = 0; i < size && !proposer->stopped; i += size > FEW_VALUES ? size - 1 : 1) {
        Verdict verdict = set_value(proposer, decision, intset_nth(x->domain, i));
        best = is_useful(verdict) ? verdict : best;
    }
    Priced values[SMALL_SPAN];
    size_t count = size > FEW_VALUES && decision_is_small(x) ? values_by_cost(proposer, x, values) : 0;
    for (size_t i = 0, misses = 0; i < count && !proposer->stopped; i++) {
        Verdict verdict = set_value(proposer, decision, values[i].value);
        best = is_useful(verdict) ? verdict : best;
        misses = is_useful(verdict) ? 0 : misses + 1;
        if (misses == MISSES_IN_A_ROW && !proposer->request.persistent)
            break;
    }
    return best;
}

void propose_value_move(Proposer *proposer) {
    VEC_EACH (group, &proposer->groups) {
        Stall stall = stall_begin(proposer, TRIES);
        for (size_t i = 0; i < group->count && !proposer->request.symmetries_only && !proposer->stopped; i++)
            if (group->members[i] != NO_INDEX &&
                !stall_allows(proposer, &stall, set_values(proposer, group->members[i])))
                break;
    }
}
