/* The normal form of minimum and maximum, and so of `and` and `or`: flat, sorted, without operands that
 * cannot matter, and with the operands on one decision or one quantity merged. */
#include "ir/term/term.h"

static Op dual(Op op) {
    return op == OP_MIN ? OP_MAX : OP_MIN;
}

static void flatten(Store *store, Op op, const Term *term, Terms *out) {
    const Term *negated = term_negated(term);
    if (term->op == op) {
        for (size_t i = 0; i < term->count; i++)
            VEC_PUSH(out, term_part(term, i));
    } else if (negated && negated->op == dual(op) && term_has_only_bools(negated)) {
        for (size_t i = 0; i < negated->count; i++)
            flatten(store, op, term_not(store, term_part(negated, i)), out);
    } else {
        VEC_PUSH(out, term);
    }
}

void term_operands(Store *store, Op op, const Term *term, Terms *out) {
    size_t first = out->count;
    if (term->op == op && !term_has_only_bools(term))
        VEC_PUSH(out, term);
    else if (term != (op == OP_MIN ? store->one : store->zero))
        flatten(store, op, term, out);
    /* An operand that was itself a minimum or maximum of integers has been opened up. */
    for (size_t i = first; i < out->count; i++)
        if (!term_is_bool(out->items[i]))
            out->items[i] = term_between(store, out->items[i], 1, INFINITE);
}

/* Bounds as seen by a maximum. */
static Range upward(Op op, const Term *term) {
    return op == OP_MAX ? term->bounds : (Range){-term->bounds.hi, -term->bounds.lo};
}

static void drop_outdone(Op op, Terms *operands) {
    Range best = upward(op, operands->items[0]);
    const Term *floor = operands->items[0];
    VEC_EACH (operand, operands) {
        Range range = upward(op, *operand);
        if (range.lo > best.lo || (range.lo == best.lo && range.hi > best.hi)) {
            best = range;
            floor = *operand;
        }
    }
    size_t kept = 0;
    VEC_EACH (operand, operands)
        if (*operand == floor || upward(op, *operand).hi > best.lo)
            operands->items[kept++] = *operand;
    operands->count = kept;
}

/* Operands that may merge have the same subject. */
static const Term *subject(const Term *term) {
    while (term->count == 1 && (term->op == OP_IN || term->op == OP_SUM || term->op == OP_TABLE))
        term = term_part(term, 0);
    return term;
}

static int compare_operands(const void *left, const void *right) {
    const Term *a = *(const Term *const *)left;
    const Term *b = *(const Term *const *)right;
    int order = compare64(subject(a)->id, subject(b)->id);
    return order ? order : compare64(a->id, b->id);
}

static const Term *merge_unary(Store *store, Op op, const Term *a, const Term *b) {
    int64_t left[SMALL_SPAN];
    int64_t right[SMALL_SPAN];
    term_values(store, a, a->support[0], left);
    term_values(store, b, a->support[0], right);
    for (int64_t i = range_span(decision_bounds(store, a->support[0])) - 1; i >= 0; i--)
        left[i] = op == OP_MAX ? max64(left[i], right[i]) : min64(left[i], right[i]);
    return term_tabulated(store, a->support[0], left);
}

static const Term *merge_memberships(Store *store, Op op, const Term *a, const Term *b) {
    Arena *scratch = &store->scratch;
    ArenaMark mark = arena_mark(scratch);
    IntSet left = op == OP_MIN ? term_set(a) : intset_complement(scratch, term_set(a), ANY_VALUE);
    IntSet right = op == OP_MIN ? term_set(b) : intset_complement(scratch, term_set(b), ANY_VALUE);
    IntSet both = intset_intersect(scratch, left, right);
    const Term *merged =
        term_in(store, term_part(a, 0), op == OP_MIN ? both : intset_complement(scratch, both, ANY_VALUE));
    arena_rewind(scratch, mark);
    return merged;
}

/* One term for two operands, or NULL. */
static const Term *merge(Store *store, Op op, const Term *a, const Term *b) {
    if (a == b)
        return a;
    if (term_is_unary(store, a) && term_is_unary(store, b) && a->support[0] == b->support[0])
        return merge_unary(store, op, a, b);
    if (a->op == OP_IN && b->op == OP_IN && term_part(a, 0) == term_part(b, 0))
        return merge_memberships(store, op, a, b);
    if (term_negated(a) == b || term_negated(b) == a)
        return op == OP_MAX ? store->one : store->zero;
    return NULL;
}

/* A long set that was just merged waits for the next round, so that n sets take log n rounds of linear size.
 */
static bool merge_neighbours(Store *store, Op op, Terms *operands) {
    enum { LONG_SET = 16 };
    size_t kept = 0;
    bool waits = true;
    VEC_EACH (operand, operands) {
        const Term *merged = waits ? NULL : merge(store, op, operands->items[kept - 1], *operand);
        waits = merged && merged->op == OP_IN && term_set(merged).count > LONG_SET;
        if (merged)
            operands->items[kept - 1] = merged;
        else
            operands->items[kept++] = *operand;
    }
    bool changed = kept < operands->count;
    operands->count = kept;
    return changed;
}

static const Term *intern(Store *store, Op op, const Terms *operands) {
    size_t base = store->stack.count;
    VEC_EACH (operand, operands)
        VEC_PUSH(&store->stack, (Part){*operand, 1});
    store->stack.count = base;
    return term_tabulate(store, store_node(store, op, 0, NULL, store->stack.items + base, operands->count),
                         false);
}

/* Whether every operand is k - x for one k, x being a decision that is not Boolean. */
static bool are_mirrored(const Terms *operands) {
    VEC_EACH (operand, operands) {
        const Term *term = *operand;
        if (term->op != OP_SUM || term->count != 1 || term->parts[0].coef != -1 ||
            term->constant != operands->items[0]->constant || term_part(term, 0)->op != OP_VAR ||
            term_is_bool(term) || term_is_bool(term_part(term, 0)))
            return false;
    }
    return true;
}

/* max(k - x, k - y) is k - min(x, y), so that a reflection exchanges the first and the last of a list. */
static const Term *unmirrored(Store *store, Op op, Terms *operands) {
    int64_t constant = operands->items[0]->constant;
    VEC_EACH (operand, operands)
        *operand = term_part(*operand, 0);
    return term_linear(store, -1, term_extremum(store, dual(op), operands->items, operands->count), constant);
}

const Term *term_extremum(Store *store, Op op, const Term *const *terms, size_t count) {
    if (count <= 1)
        return count ? terms[0] : op == OP_MIN ? store->one : store->zero;
    Terms operands = {0};
    for (size_t i = 0; i < count && !store_is_exhausted(store, operands.count); i++)
        flatten(store, op, terms[i], &operands);
    if (operands.count == 0 || store_is_exhausted(store, operands.count)) {
        VEC_FREE(&operands);
        return store->zero;
    }
    store->work += 8 + 4 * (int64_t)operands.count;
    drop_outdone(op, &operands);
    VEC_SORT(&operands, compare_operands);
    bool again = merge_neighbours(store, op, &operands) || operands.count == 1;
    const Term *result = again                     ? term_extremum(store, op, operands.items, operands.count)
                         : are_mirrored(&operands) ? unmirrored(store, op, &operands)
                                                   : intern(store, op, &operands);
    VEC_FREE(&operands);
    return result;
}

const Term *term_and(Store *store, const Term *a, const Term *b) {
    if (a == store->one || b == store->one)
        return a == store->one ? b : a;
    return term_extremum(store, OP_MIN, (const Term *[]){a, b}, 2);
}

const Term *term_or(Store *store, const Term *a, const Term *b) {
    if (a == store->zero || b == store->zero)
        return a == store->zero ? b : a;
    return term_extremum(store, OP_MAX, (const Term *[]){a, b}, 2);
}
