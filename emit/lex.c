#include "emit/orderings.h"

/* The one comparison that the sum counts as 1 or -1; else the sum's length. */
static size_t slot_of_next(const Term *sum) {
    size_t slot = sum->count;
    for (size_t i = 0; i < sum->count; i++) {
        const Term *part = term_part(sum, i);
        bool is_comparison = part->op == OP_IN || (part->op == OP_TABLE2 && term_is_bool(part));
        if (!is_comparison || abs64(sum->parts[i].coef) != 1)
            continue;
        if (slot < sum->count)
            return sum->count;
        slot = i;
    }
    return slot;
}

/* The sum is at least `least`, or with `below` it is less. */
typedef struct {
    const Term *sum;
    int64_t least;
    bool below;
} Bound;

static bool bound_of(const Term *term, bool wanted, Bound *bound) {
    if (term->op != OP_IN || term_set(term).count != 1)
        return false;
    const Term *sum = term_part(term, 0);
    Range range = term_set(term).ranges[0];
    if (sum->op != OP_SUM || sum->count < 2 || sum->constant ||
        is_infinite(range.lo) == is_infinite(range.hi))
        return false;
    *bound = (Bound){sum, is_infinite(range.hi) ? range.lo : range.hi + 1, is_infinite(range.hi) != wanted};
    return true;
}

bool lex_link_of(const Term *term, bool wanted, LexLink *link) {
    Bound bound;
    if (!bound_of(term, wanted, &bound))
        return false;
    size_t slot = slot_of_next(bound.sum);
    if (slot == bound.sum->count)
        return false;
    bool adds = bound.sum->parts[slot].coef > 0;
    *link = (LexLink){bound.sum, slot, !bound.below, bound.least - adds, bound.below != adds};
    return true;
}

static bool is_difference(const Term *sum) {
    return sum->op == OP_SUM && sum->count == 2 && !sum->constant && abs64(sum->parts[0].coef) == 1 &&
           sum->parts[1].coef == -sum->parts[0].coef;
}

/* Adds the position at which `difference` is compared with 0. */
static void add_position(Store *store, Lex *lex, const Term *difference) {
    if (is_difference(difference)) {
        size_t positive = difference->parts[1].coef > 0;
        VEC_PUSH(&lex->left, term_part(difference, positive));
        VEC_PUSH(&lex->right, term_part(difference, 1 - positive));
        return;
    }
    VEC_PUSH(&lex->left, difference);
    VEC_PUSH(&lex->right, store->zero);
    lex->compound++;
}

static void add_last_position(Store *store, Lex *lex, const Term *term, bool wanted) {
    Bound bound;
    if (!bound_of(term, wanted, &bound)) {
        add_position(store, lex, wanted ? term_not(store, term) : term);
        return;
    }
    lex->strict = bound.least == !bound.below;
    int64_t tie = bound.least - (bound.below != lex->strict);
    add_position(store, lex, term_linear(store, bound.below ? 1 : -1, bound.sum, bound.below ? -tie : tie));
}

bool lex_of(Store *store, const Term *term, bool wanted, Lex *lex) {
    LexLink link;
    for (; lex_link_of(term, wanted, &link); wanted = link.wanted) {
        int64_t sign = link.above ? -1 : 1;
        term = term_part(link.sum, link.slot);
        Sum difference = sum_begin(store);
        difference.constant = -sign * link.tie;
        sum_add(&difference, sign, link.sum);
        sum_add(&difference, -sign * link.sum->parts[link.slot].coef, term);
        add_position(store, lex, sum_end(&difference));
    }
    if (lex->left.count)
        add_last_position(store, lex, term, wanted);
    return lex->left.count > 0;
}

void lex_free(Lex *lex) {
    VEC_FREE(&lex->left);
    VEC_FREE(&lex->right);
}
