#include "base/partition.h"
#include "mappings/proposer.h"

Proposer *proposer_new(Problem *problem, int effort) {
    Proposer *proposer = heap_array(1, sizeof(Proposer));
    size_t decisions = problem->store.decisions.count;
    *proposer = (Proposer){.problem = problem, .store = &problem->store, .effort = effort};
    proposer->rank = ARENA_NEW(&proposer->arena, uint32_t, decisions);
    proposer->images = heap_array(decisions, sizeof(const Term *));
    proposer->interchanged = partition_new(&proposer->arena, decisions);
    for (uint32_t i = 0; i < problem->search.count; i++)
        proposer->rank[problem->search.items[i].decision] = i;
    groups_find(proposer);
    profiles_compute(proposer);
    return proposer;
}

void proposer_free(Proposer *proposer) {
    drafts_forget(proposer);
    VEC_FREE(&proposer->groups);
    VEC_FREE(&proposer->moves);
    VEC_FREE(&proposer->symmetries);
    free((void *)proposer->images);
    free(proposer->footprints);
    arena_free(&proposer->arena);
    free(proposer);
}

bool propose(Proposer *proposer, Request request) {
    static void (*const families[FAMILY_COUNT])(Proposer *) = {
        [FAMILY_VAR_PERM] = propose_var_perm,           [FAMILY_VAR_SWAP] = propose_var_swap,
        [FAMILY_ROW_SWAP] = propose_slice_swap,         [FAMILY_COL_SWAP] = propose_slice_swap,
        [FAMILY_SHIFT_SUB_SEQ] = propose_shift_sub_seq, [FAMILY_FLIP_SUB_SEQ] = propose_flip_sub_seq,
        [FAMILY_VAL_PERM] = propose_val_perm,           [FAMILY_SHIFT_VAL] = propose_shift_val,
        [FAMILY_VALUE_MOVE] = propose_value_move,       [FAMILY_REFLECT] = propose_reflect};
    proposer->request = request;
    proposer->stopped = proposer->gave_up = false;
    families[request.family](proposer);
    return !proposer->gave_up;
}

static int64_t stall_end(const Proposer *proposer) {
    return proposer->store->work + proposer->request.stall_limit / 3;
}

Stall stall_begin(const Proposer *proposer, int64_t tries) {
    return (Stall){tries * (1 + proposer->effort * proposer->effort) / 2 + 1, stall_end(proposer)};
}

bool stall_allows(Proposer *proposer, Stall *stall, Verdict verdict) {
    enum { REWARD = 12 };
    stall->left += is_useful(verdict) ? REWARD : -1;
    proposer->stopped |= proposer->store->work > proposer->request.work_end;
    stall->work_end = is_useful(verdict) ? stall_end(proposer) : stall->work_end;
    bool lasts = (stall->left > 0 && proposer->store->work < stall->work_end) || proposer->request.persistent;
    proposer->gave_up |= !lasts;
    return lasts && !proposer->stopped;
}
