/* value_move on one decision, with conditions on the rest: sets it to one value, whatever it was. Moves on
 * several decisions are enumerated in rewrite/nogoods/nogoods.h. */
#include "mappings/proposer.h"

enum { TRIES = 8, VALUES_TRIED = 8 };

static Verdict set_value(Proposer *proposer, uint32_t decision, int64_t value) {
    draft_begin(proposer);
    draft_image(proposer, decision, term_const(proposer->store, value));
    return draft_submit(proposer);
}

/* Of a larger domain only the ends are tried. */
static Verdict set_values(Proposer *proposer, uint32_t decision) {
    IntSet domain = store_at(proposer->store, decision)->domain;
    int64_t size = intset_size(domain);
    Verdict best = VERDICT_USELESS;
    for (int64_t i = 0; i < size && !proposer->stopped; i += size > VALUES_TRIED ? size - 1 : 1) {
        Verdict verdict = set_value(proposer, decision, intset_nth(domain, i));
        best = is_useful(verdict) ? verdict : best;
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
