/* Building a candidate. What it does to one side of a channel is done to the other: an exchange of variables
 * there is an exchange of values here. */
#include "ir/term/globals.h"
#include "mappings/proposer.h"

struct Seen {
    UT_hash_handle hh;
    uint64_t key;
    Verdict verdict;
    bool symmetries_only; /* it was evaluated only for being a symmetry */
};

void drafts_forget(Proposer *proposer) {
    HASH_CLEAR(hh, proposer->seen);
}

void draft_begin(Proposer *proposer) {
    proposer->mark = store_mark(proposer->store);
    proposer->guard = proposer->store->one;
    proposer->row_changes = NULL;
}

static bool can_move(const Proposer *proposer, uint32_t decision) {
    return decision != NO_INDEX && store_at(proposer->store, decision)->movable;
}

void draft_image(Proposer *proposer, uint32_t decision, const Term *image) {
    if (!can_move(proposer, decision))
        return;
    if (!proposer->images[decision])
        VEC_PUSH(&proposer->moves, (Move){decision, NULL});
    proposer->images[decision] = image;
    proposer->store->work += 4;
}

void draft_copy(Proposer *proposer, uint32_t to, uint32_t from) {
    if (can_move(proposer, from))
        draft_image(proposer, to, problem_variable(proposer->problem, from));
}

void draft_swap(Proposer *proposer, uint32_t a, uint32_t b) {
    draft_copy(proposer, a, b);
    draft_copy(proposer, b, a);
}

void draft_values(Proposer *proposer, const uint32_t *members, size_t count, const ValuePair *pairs,
                  size_t pair_count) {
    Store *store = proposer->store;
    int64_t map[SMALL_SPAN] = {0};
    for (size_t i = 0; i < count && !store_is_full(store); i++) {
        if (!can_move(proposer, members[i]))
            continue;
        const Term *before = proposer->images[members[i]] ? proposer->images[members[i]]
                                                          : problem_variable(proposer->problem, members[i]);
        if (!term_is_unary(store, before) || range_span(before->bounds) > SMALL_SPAN)
            continue;
        int64_t values[SMALL_SPAN];
        Range bounds = before->bounds;
        for (int64_t v = bounds.lo; v <= bounds.hi; v++)
            map[v - bounds.lo] = v;
        for (size_t k = 0; k < pair_count; k++)
            if (pairs[k].from >= bounds.lo && pairs[k].from <= bounds.hi)
                map[pairs[k].from - bounds.lo] = pairs[k].to;
        term_values(store, before, before->support[0], values);
        for (int64_t v = range_span(decision_bounds(store, before->support[0])); v-- > 0;)
            values[v] = map[clamp64(values[v], bounds.lo, bounds.hi) - bounds.lo];
        draft_image(proposer, members[i], term_tabulated(store, before->support[0], values));
    }
}

void draft_value_swap(Proposer *proposer, const uint32_t *members, size_t count, int64_t a, int64_t b) {
    draft_values(proposer, members, count, (ValuePair[]){{a, b}, {b, a}}, 2);
}

/* The decisions of one side of a channel, in the store's scratch arena. */
static uint32_t *side_members(Proposer *proposer, const Term *side) {
    uint32_t *members = ARENA_NEW(&proposer->store->scratch, uint32_t, side->count);
    for (size_t i = 0; i < side->count; i++)
        members[i] = list_field(side, i, 0)->support[0];
    return members;
}

static uint32_t member_labelled(const Term *side, int64_t label) {
    const Term *member = list_labelled(side, label);
    return member ? member->support[0] : NO_INDEX;
}

/* Where x takes the value w in place of v, y[w] takes over from y[v]. */
static void carry_values(Proposer *proposer, uint32_t decision, const Term *others) {
    const Decision *x = store_at(proposer->store, decision);
    int64_t values[SMALL_SPAN];
    if (!move_values(proposer->store, &(Move){decision, proposer->images[decision]}, values))
        return;
    VALUES_EACH (v, x->domain)
        if (values[v - x->term->bounds.lo] != v)
            draft_copy(proposer, member_labelled(others, values[v - x->term->bounds.lo]),
                       member_labelled(others, v));
}

static void complete_channel(Proposer *proposer, const Partner *partner) {
    const Partner *partners = proposer->problem->partners;
    const Term *own = partner_side(partner);
    const uint32_t *others = side_members(proposer, partner->others);
    for (size_t i = 0; i < own->count; i++)
        if (proposer->images[others[i]])
            return;
    ValuePair *pairs = ARENA_NEW(&proposer->store->scratch, ValuePair, own->count);
    size_t count = 0;
    const uint32_t *members = side_members(proposer, own);
    for (size_t i = 0; i < own->count; i++) {
        const Term *image = proposer->images[members[i]];
        if (image && image->op == OP_VAR && image->support[0] != members[i] &&
            partners[image->support[0]].others == partner->others)
            pairs[count++] = (ValuePair){partners[image->support[0]].label, partners[members[i]].label};
        else if (image)
            carry_values(proposer, members[i], partner->others);
    }
    if (count)
        draft_values(proposer, others, own->count, pairs, count);
}

static void complete_channels(Proposer *proposer) {
    const Term *last = NULL;
    ArenaMark mark = arena_mark(&proposer->store->scratch);
    for (size_t i = 0, count = proposer->moves.count; i < count; i++) {
        const Partner *partner = &proposer->problem->partners[proposer->moves.items[i].decision];
        if (partner->channel && partner->channel != last)
            complete_channel(proposer, partner);
        last = partner->channel ? partner->channel : last;
    }
    arena_rewind(&proposer->store->scratch, mark);
}

static int compare_moves(const void *left, const void *right) {
    return compare64(((const Move *)left)->decision, ((const Move *)right)->decision);
}

/* By content, since the ids of terms are reused, unless they are the problem's own. */
static uint64_t hash_term(const Problem *problem, uint64_t hash, const Term *term) {
    if (term->id < problem->term_count)
        return hash_mix(hash_mix(hash, UINT64_MAX), term->id);
    hash = hash_mix(hash_mix(hash, term->op), (uint64_t)term->constant);
    for (size_t i = 0; term->data && i < term->data->count; i++)
        hash = hash * 0x100000001b3U + (uint64_t)term->data->values[i];
    for (size_t i = 0; i < term->count; i++)
        hash = hash_term(problem, hash_mix(hash, (uint64_t)term->parts[i].coef), term_part(term, i));
    return hash;
}

/* Takes the moves out of the draft. */
static Mapping finish(Proposer *proposer, uint64_t *key) {
    Store *store = proposer->store;
    Move *moves = ARENA_NEW(&store->arena, Move, proposer->moves.count);
    Mapping mapping = {proposer->request.family, moves, 0, .guard = proposer->guard,
                       .row_changes = proposer->row_changes};
    VEC_SORT(&proposer->moves, compare_moves);
    *key = hash_term(proposer->problem, 0, proposer->guard);
    VEC_EACH (move, &proposer->moves) {
        const Term *image = proposer->images[move->decision];
        proposer->images[move->decision] = NULL;
        if (image == problem_variable(proposer->problem, move->decision))
            continue;
        moves[mapping.count++] = (Move){move->decision, image};
        *key = hash_term(proposer->problem, hash_mix(*key, move->decision), image);
    }
    proposer->moves.count = 0;
    return mapping;
}

void draft_discard(Proposer *proposer) {
    uint64_t key;
    finish(proposer, &key);
    store_rewind(proposer->store, proposer->mark);
}

Verdict draft_submit(Proposer *proposer) {
    complete_channels(proposer);
    uint64_t key;
    Mapping mapping = finish(proposer, &key);
    Request *request = &proposer->request;
    Seen *seen = NULL;
    HASH_FIND(hh, proposer->seen, &key, sizeof key, seen);
    bool is_settled =
        seen && (is_useful(seen->verdict) || !seen->symmetries_only || request->symmetries_only);
    if (is_settled || mapping.count == 0 || proposer->store->overflow || store_is_full(proposer->store)) {
        store_rewind(proposer->store, proposer->mark);
        return is_settled ? seen->verdict : VERDICT_USELESS;
    }
    Verdict verdict = request->evaluate(request->context, &mapping, request->symmetries_only);
    if (!is_useful(verdict))
        store_rewind(proposer->store, proposer->mark);
    proposer->stopped |= verdict == VERDICT_STOP;
    if (verdict == VERDICT_STOP)
        return verdict;
    if (verdict == VERDICT_SYMMETRY)
        VEC_PUSH(&proposer->symmetries, mapping);
    if (!seen) {
        seen = ARENA_NEW(&proposer->arena, Seen, 1);
        seen->key = key;
        HASH_ADD(hh, proposer->seen, key, sizeof key, seen);
    }
    seen->verdict = verdict;
    seen->symmetries_only = request->symmetries_only;
    return verdict;
}
