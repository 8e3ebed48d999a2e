/* Reading and changing the domains of the network. */
#include "rewrite/probe/network.h"

static uint64_t word_at(const Network *network, const Term *decision, size_t word) {
    return (uint64_t)network->nodes[decision->id].words[word];
}

int64_t network_next(const Network *network, const Term *term, int64_t value) {
    Range range = range_in(network, term);
    value = max64(value, range.lo);
    while (value <= range.hi && has_value_set(network, term)) {
        int64_t index = value - term->bounds.lo;
        uint64_t rest = word_at(network, term, (size_t)index / SET_BITS) >> index % SET_BITS;
        if (rest)
            return value + __builtin_ctzll(rest);
        value += SET_BITS - index % SET_BITS;
    }
    return value;
}

static void set_range(Network *network, const Term *term, Range after) {
    Range *range = &network->ranges[term->id];
    Event event = after.lo == after.hi          ? EVENT_FIXED
                  : range_within(*range, after) ? EVENT_VALUE
                                                : EVENT_BOUND;
    if (after.lo != range->lo)
        network_set(network, &range->lo, after.lo);
    if (after.hi != range->hi)
        network_set(network, &range->hi, after.hi);
    network_wake(network, term, event);
}

bool network_mask(Network *network, const Term *decision, const int64_t *mask, int64_t flip) {
    Node *node = &network->nodes[decision->id];
    Range after = {INFINITE, -INFINITE};
    int64_t size = 0;
    for (size_t i = 0; i < set_words(decision); i++) {
        int64_t word = node->words[i] & (mask[i] ^ flip);
        if (word != node->words[i])
            network_set(network, &node->words[i], word);
        if (!word)
            continue;
        int64_t first = decision->bounds.lo + (int64_t)i * SET_BITS;
        after = range_hull(after, (Range){first + __builtin_ctzll((uint64_t)word),
                                          first + SET_BITS - 1 - __builtin_clzll((uint64_t)word)});
        size += __builtin_popcountll((uint64_t)word);
    }
    network->work += 2;
    if (size && size != node->size) {
        network_set(network, &node->size, size);
        set_range(network, decision, after);
    }
    return size > 0;
}

/* The first `count` bits of a word, for any count. */
static uint64_t low_bits(int64_t count) {
    return count <= 0 ? 0 : count >= SET_BITS ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

static bool mask_range(Network *network, const Term *decision, Range range, int64_t flip) {
    int64_t mask[SET_SPAN / SET_BITS] = {0};
    for (size_t i = 0; i < set_words(decision); i++) {
        int64_t first = decision->bounds.lo + (int64_t)i * SET_BITS;
        mask[i] = (int64_t)(low_bits(range.hi + 1 - first) & ~low_bits(range.lo - first));
    }
    return network_mask(network, decision, mask, flip);
}

/* From the least to the greatest value of a decision's domain in the range; empty if there is none. */
static Range snapped(Network *network, const Term *decision, Range range) {
    IntSet domain = store_at(&network->problem->store, decision->support[0])->domain;
    Range inside = {INFINITE, -INFINITE};
    network->work += (int64_t)domain.count / 4;
    for (size_t i = 0; i < domain.count; i++) {
        Range part = range_meet(domain.ranges[i], range);
        if (part.lo <= part.hi)
            inside = (Range){min64(inside.lo, part.lo), part.hi};
    }
    return inside;
}

bool network_narrow(Network *network, const Term *term, Range range) {
    Range before = range_in(network, term);
    if (range_within(before, range))
        return true;
    range = range_meet(range, before);
    if (term->op == OP_VAR && !has_value_set(network, term))
        range = snapped(network, term, range);
    if (range.lo > range.hi)
        return false;
    if (has_value_set(network, term))
        return mask_range(network, term, range, 0);
    set_range(network, term, range);
    return true;
}

/* For a short sum with one open part, that part, and in `*value` what it must be for the sum to be `*value`.
 * Else NULL. `*possible` is cleared if no integer fits. */
static const Term *solved_part(const Network *network, const Term *sum, int64_t *value, bool *possible) {
    enum { SHORT_SUM = 4 };
    const Part *open = NULL;
    int64_t rest = *value - sum->constant;
    for (const Part *part = sum->parts; sum->count <= SHORT_SUM && part < sum->parts + sum->count; part++) {
        if (is_fixed_in(network, part->term))
            rest -= part->coef * range_in(network, part->term).lo;
        else if (open)
            return NULL;
        else
            open = part;
    }
    if (!open)
        return NULL;
    *possible = abs64(open->coef) == 1 || rest % open->coef == 0;
    *value = abs64(open->coef) == 1 ? rest * open->coef : rest / open->coef;
    return open->term;
}

bool network_allows(Network *network, const Term *term, int64_t value) {
    if (!range_within((Range){value, value}, range_in(network, term)))
        return false;
    if (has_value_set(network, term))
        return set_has(network, term, value);
    bool possible = true;
    const Term *part = term->op == OP_SUM ? solved_part(network, term, &value, &possible) : NULL;
    return possible && (!part || network_allows(network, part, value));
}

static bool exclude_from_table(Network *network, const Term *table, int64_t entry) {
    const Term *index = term_part(table, 0);
    network->work += network_size_of(network, index);
    DOMAIN_EACH (value, network, index)
        if (term_compute(table, &value) == entry && !network_exclude(network, index, value))
            return false;
    return true;
}

bool network_exclude(Network *network, const Term *term, int64_t value) {
    if (!network_allows(network, term, value))
        return true;
    if (has_value_set(network, term))
        return mask_range(network, term, (Range){value, value}, -1);
    Range range = range_in(network, term);
    if (value == range.lo || value == range.hi)
        return network_narrow(network, term,
                              (Range){range.lo + (value == range.lo), range.hi - (value == range.hi)});
    if (term->op == OP_TABLE && has_value_set(network, term_part(term, 0)))
        return exclude_from_table(network, term, value);
    bool possible = true;
    const Term *part = term->op == OP_SUM ? solved_part(network, term, &value, &possible) : NULL;
    return !part || network_exclude(network, part, value);
}
